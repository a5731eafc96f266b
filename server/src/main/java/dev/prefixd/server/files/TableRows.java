package dev.prefixd.server.files;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file. */
final class TableRows implements Rows {
  private static final Pattern OTHER_SEPARATOR = Pattern.compile("[\t;,|]-?\\d[\\d.,]{0,40}$");
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

  private final Dialect dialect;
  private final TableParser parser;
  private final @Nullable TableLine header;
  private final Columns columns;
  private final int term;
  private final int id;
  private final int weight;
  private final int payload;
  private final int binaryPayload;
  private final Map<Integer, ListColumn> lists = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  /** The cells that a row has when none is missing and none was split by a stray separator. */
  private final int usualCells;

  private final boolean expectsSeveralCells;
  private final Tally shortRows = new Tally();
  private final Tally longRows = new Tally();
  private final Tally repeatedHeaders = new Tally();
  private String lastTerm = "";

  TableRows(Text text, TableSample sample, ReadOptions options) throws IOException {
    dialect = sample.dialect();
    Header found = Header.of(sample, options);
    header = found.line();
    columns = found.columns();
    term = columns.only(Field.TERM);
    id = columns.only(Field.ID);
    weight = columns.only(Field.WEIGHT);
    payload = columns.only(Field.PAYLOAD);
    binaryPayload = columns.only(Field.PAYLOAD_BASE64);
    List<TableLine> data = sample.after(header == null ? 0 : header.number());
    for (Field field : List.of(Field.TAGS, Field.ALIASES)) {
      for (int i : columns.of(field)) {
        List<String> cells = data.stream().map(line -> line.cell(i)).toList();
        lists.put(i, new ListColumn(columns.name(i), options.listSeparator(), cells));
      }
    }
    int fewestCells = data.stream().mapToInt(line -> line.cells().size()).min().orElse(0);
    usualCells =
        header != null
            ? Math.max(header.cells().size(), fewestCells)
            : options.columns().isEmpty() ? 2 : fewestCells;
    expectsSeveralCells = header != null ? header.width() > 1 : sample.splitShare() > 0.5;
    noteLayout(sample, data, options);
    parser = new TableParser(text, dialect, text.linesRead(), text::startRow);
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (TableLine line; (line = parser.next()) != null; ) {
      if (header != null && line.number() <= header.number()) {
        continue;
      }
      if (header != null && expectsSeveralCells && line.cells().equals(header.cells())) {
        repeatedHeaders.add(line);
        continue;
      }
      checkShape(line);
      lastTerm = line.cell(term);
      return new Row(
          lastTerm,
          line.cell(id),
          Cells.trim(line.cell(weight)),
          false,
          payload(line),
          list(Field.TAGS, line),
          list(Field.ALIASES, line));
    }
    return null;
  }

  @Override
  public String position() {
    return "line " + parser.line();
  }

  @Override
  public String format() {
    return dialect.describe() + (header == null ? ", no header" : "");
  }

  @Override
  public Columns columns() {
    return columns;
  }

  @Override
  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    shortRows.note("missing cells were read as empty", all);
    longRows.note("cells after the second were ignored", all);
    repeatedHeaders.note("the header is repeated, and was passed over,", all);
    lists.values().forEach(list -> all.addAll(list.notes()));
    if (weight >= 0 && TOTAL.matcher(lastTerm).matches()) {
      all.add("the last row, " + Cells.quote(lastTerm) + ", was read as an entry like any other");
    }
    return all;
  }

  private void noteLayout(TableSample sample, List<TableLine> data, ReadOptions options) {
    if (header == null) {
      sample.lines().stream()
          .limit(3)
          .filter(line -> line.width() == 1 && options.header() == null)
          .filter(line -> Field.TERM.distance(Columns.normalize(line.cell(0))) <= 1)
          .forEach(
              line ->
                  notes.add(
                      "line %d, %s, is a term too; if it is a heading, pass --skip-lines %d"
                          .formatted(line.number(), Cells.quote(line.cell(0)), line.number())));
      return;
    }
    if (!header.equals(sample.lines().get(0))) {
      notes.add("the header is on line " + header.number() + "; what is above it was passed over");
    }
    if (weight < 0 && !options.columns().containsKey(Field.WEIGHT) && !data.isEmpty()) {
      List<String> numeric =
          columns.unused().stream()
              .filter(i -> Numbers.isNumber(data.get(0).cell(i)))
              .map(columns::name)
              .toList();
      if (!numeric.isEmpty()) {
        notes.add("every weight is 0; --weight could take them from " + Cells.list(numeric));
      }
    }
  }

  private void checkShape(TableLine line) throws BadRow {
    int cells = line.cells().size();
    if (cells > usualCells
        && dialect.separator() == ','
        && Numbers.isNumber(line.cell(weight))
        && Numbers.isDigits(line.cell(weight + 1))) {
      throw bad(
          weight,
          line.cell(weight) + "," + line.cell(weight + 1),
          "may be one number or two cells; put quotes around it, or pass --weight " + (weight + 1));
    }
    if (header != null && cells > header.width() && line.width() > header.width()) {
      throw new BadRow(
          position(),
          Integer.toString(line.width()),
          line.cell(line.width() - 1),
          "lies past the header's last column; a cell that holds the separator needs quotes");
    }
    if (header == null && cells > usualCells && usualCells == 2 && line.width() > 2) {
      longRows.add(line);
    }
    for (int i = 0; i < cells; i++) {
      String cell = line.cell(i);
      if (cell.indexOf('\n') >= 0
          && cell.indexOf(dialect.separator()) >= 0
          && (i == term || dialect.separator() == '\t')) {
        throw bad(i, cell, "seems to be several rows (--no-quotes reads quotes as text)");
      }
    }
    if (expectsSeveralCells && cells < (header == null ? 2 : header.width())) {
      if (cells == 1 && OTHER_SEPARATOR.matcher(line.cell(0)).find()) {
        throw bad(0, line.cell(0), "seems to use another separator than the other rows");
      }
      shortRows.add(line);
    }
  }

  private ByteString payload(TableLine line) throws BadRow {
    return payload < 0 && binaryPayload < 0
        ? ByteString.EMPTY
        : Payloads.of(line.cell(payload), line.cell(binaryPayload), this);
  }

  private List<String> list(Field field, TableLine line) throws IOException {
    if (lists.isEmpty()) {
      return List.of();
    }
    List<String> items = new ArrayList<>();
    for (int i : columns.of(field)) {
      ListColumn column = lists.get(i);
      if (column != null) {
        items.addAll(column.split(line.cell(i), this));
      }
    }
    return items;
  }

  private BadRow bad(int column, String value, String problem) {
    String name = header == null ? Integer.toString(column + 1) : columns.name(column);
    return new BadRow(position(), name, value, problem);
  }

  /** Rows that were read, but whose oddness deserves a word. */
  private static final class Tally {
    private long count;
    private @Nullable TableLine first;

    void add(TableLine line) {
      if (count++ == 0) {
        first = line;
      }
    }

    void note(String what, List<String> notes) {
      if (first != null) {
        notes.add(
            "%s in %s, first on line %d (%s)"
                .formatted(
                    what,
                    ReadReport.count(count, "row", "rows"),
                    first.number(),
                    Cells.quote(first.cell(0))));
      }
    }
  }
}
