package dev.prefixd.server.files.table;

import com.google.common.collect.Maps;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.TableLine.CellKind;
import dev.prefixd.server.files.rows.Tally;
import dev.prefixd.server.files.rows.Values;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table: a CSV or TSV file, or a sheet. */
public final class TableRows implements FileRows {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

  private final TableLines lines;
  private final String format;
  private final @Nullable RowShapes shapes;
  private final @Nullable TableLine header;
  private final Columns columns;
  private final Map<Integer, ListColumn> lists = new HashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final Tally repeatedHeaders = new Tally();
  private String lastTerm = "";

  /** A sheet needs no {@code shapes}, because its cells cannot shift. */
  public TableRows(
      TableLines lines,
      String format,
      TableSample sample,
      Header found,
      @Nullable RowShapes shapes,
      ReadOptions options) {
    this.lines = lines;
    this.format = format;
    this.shapes = shapes;
    header = found.line();
    columns = found.columns();
    List<TableLine> data = found.rowsOf(sample);
    for (EntryField field : List.of(EntryField.TAGS, EntryField.ALIASES)) {
      for (int i : columns.of(field)) {
        List<String> cells = data.stream().map(line -> line.cell(i)).toList();
        lists.put(i, new ListColumn(columns.name(i), options.listSeparator(), cells));
      }
    }
    noteLayout(sample, options);
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    for (TableLine line; (line = lines.next()) != null; ) {
      if (header != null && line.number() <= header.number()) {
        continue;
      }
      if (header != null && header.width() > 1 && line.cells().equals(header.cells())) {
        repeatedHeaders.add(line);
        continue;
      }
      if (shapes == null) {
        refuseFailedFormulas(line);
      } else if (shapes.isComment(line)) {
        continue;
      } else {
        shapes.check(line);
      }
      lastTerm = cell(EntryField.TERM, line);
      boolean typed = line.kind(columns.only(EntryField.WEIGHT)) == CellKind.NUMBER;
      return new FileRow(entry(line), CellText.trim(cell(EntryField.WEIGHT, line)), typed);
    }
    return null;
  }

  @Override
  public String position() {
    return "line " + lines.line();
  }

  @Override
  public String format() {
    return format + (header == null ? ", no header" : "");
  }

  @Override
  public Columns columns() {
    return columns;
  }

  @Override
  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    if (shapes != null) {
      all.addAll(shapes.notes());
    }
    all.addAll(repeatedHeaders.note("the header is repeated, and was passed over, in %s"));
    lists.values().forEach(list -> all.addAll(list.notes()));
    if (columns.only(EntryField.WEIGHT) >= 0 && TOTAL.matcher(lastTerm).matches()) {
      all.add(
          "the last row, " + CellText.quote(lastTerm) + ", was read as an entry like any other");
    }
    return all;
  }

  private void noteLayout(TableSample sample, ReadOptions options) {
    if (header == null) {
      sample.lines().stream()
          .limit(3)
          .filter(line -> line.width() == 1 && options.header() == null)
          .filter(line -> EntryField.TERM.distance(Columns.normalize(line.cell(0))) <= 1)
          .forEach(
              line ->
                  notes.add(
                      "line %d, %s, is a term too; if it is a heading, pass --skip-lines %d"
                          .formatted(line.number(), CellText.quote(line.cell(0)), line.number())));
      return;
    }
    if (!header.equals(sample.lines().get(0))) {
      notes.add("the header is on line " + header.number() + "; what is above it was passed over");
    }
    notes.addAll(columns.weightAdvice(options.columns()));
  }

  private void refuseFailedFormulas(TableLine line) throws BadRow {
    for (int i : line.kinds().keySet()) {
      if (line.kind(i) == CellKind.ERROR && columns.isUsed(i)) {
        throw new BadRow(
            position(),
            columns.name(i),
            line.cell(i),
            "is a formula that failed, or that no spreadsheet has calculated and saved");
      }
    }
  }

  private Entry entry(TableLine line) throws IOException {
    var payload =
        Values.payload(cell(EntryField.PAYLOAD, line), cell(EntryField.PAYLOAD_BASE64, line), this);
    var place =
        Values.location(cell(EntryField.LATITUDE, line), cell(EntryField.LONGITUDE, line), this);
    List<String> tags = list(EntryField.TAGS, line);
    Entry entry =
        new Entry(
            lastTerm, cell(EntryField.ID, line), 0, payload, tags, list(EntryField.ALIASES, line));
    Map<String, String> fields = Maps.transformValues(columns.fields(), line::cell);
    return place == null && fields.isEmpty()
        ? entry
        : entry.withFields(Maps.filterValues(fields, cell -> !cell.isEmpty()), place);
  }

  private String cell(EntryField field, TableLine line) {
    return line.cell(columns.only(field));
  }

  private List<String> list(EntryField field, TableLine line) throws IOException {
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
}
