package dev.prefixd.server.files.table;

import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Column;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's header, if it has one, and what that makes of the columns.
 *
 * @param line null if every line is data
 */
public record Header(@Nullable TableLine line, Columns columns) {
  /** How far down a title and remarks can push a header that the user did not name. */
  private static final int MAX_LINES_ABOVE = 30;

  public static Header of(TableSample table, ReadOptions options) throws IOException {
    Map<EntryField, List<String>> chosen = options.columns();
    TableLine line = Boolean.FALSE.equals(options.header()) ? null : recognize(table, chosen);
    if (line == null && !Boolean.FALSE.equals(options.header())) {
      line = unrecognized(table, options);
    }
    if (line == null) {
      return new Header(null, numbered(table, chosen).withFields(options.fields()));
    }
    List<String> names = line.cells().subList(0, line.width());
    Columns columns = Columns.match(describe(names, table.after(line.number())), chosen);
    columns.requireChosen(chosen);
    if (Boolean.TRUE.equals(options.header()) && columns.used().isEmpty()) {
      columns = columns.withDefaultTerm(chosen).withDefaultWeight(chosen);
    } else if (columns.unused().size() == 1) {
      columns = columns.withDefaultTerm(chosen);
    }
    if (columns.only(EntryField.TERM) < 0) {
      throw new IOException(
          "line %d: none of the columns %s is known to be the term; choose it with --term"
              .formatted(line.number(), CellText.list(names)));
    }
    refuseDataAbove(table, line, columns);
    return new Header(line, columns.withFields(options.fields()));
  }

  /** The lines of a sample that are data. */
  List<TableLine> rowsOf(TableSample table) {
    return table.after(line == null ? 0 : line.number());
  }

  /** The line whose words show it to be the header. Names that the user gave count at any depth. */
  static @Nullable TableLine recognize(TableSample table, Map<EntryField, List<String>> chosen) {
    TableLine nearTop = recognizeNearTop(table, chosen);
    if (nearTop != null && Columns.hasEveryChosenName(nearTop.cells(), chosen)) {
      return nearTop;
    }
    return table.lines().stream()
        .filter(line -> line.filledCells() > 1 && Columns.hasEveryChosenName(line.cells(), chosen))
        .findFirst()
        .orElse(nearTop);
  }

  /** With no header the term is the first column that the user has not chosen, then the weight. */
  private static Columns numbered(TableSample table, Map<EntryField, List<String>> chosen)
      throws IOException {
    int width = Math.max(2, table.lines().stream().mapToInt(TableLine::width).max().orElse(0));
    List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
    List<Column> described = describe(numbers, table.lines());
    Columns columns = Columns.match(described, chosen).withDefaultTerm(chosen);
    try {
      columns.requireChosen(chosen);
    } catch (IOException e) {
      String advice = e.getMessage() + " (--skip-lines reaches a header that lies far down)";
      throw new IOException(table.lines().isEmpty() ? "it is empty" : advice, e);
    }
    if (!chosen.isEmpty()) {
      return columns.withDefaultWeight(chosen);
    }
    if (described.get(1).numberShare() == 0) {
      TableLine row = table.lines().stream().filter(l -> l.width() > 1).findFirst().orElseThrow();
      throw new IOException(
          ("line %d, column 2: %s is not a weight, so any of the cells %s may be the term; choose"
                  + " its column with --term, or pass --format words to keep each line of a text file whole")
              .formatted(row.number(), CellText.quote(row.cell(1)), CellText.list(row.cells())));
    }
    return columns.with(EntryField.WEIGHT, 1);
  }

  private static List<Column> describe(List<String> names, List<TableLine> rows) {
    return IntStream.range(0, names.size())
        .mapToObj(i -> Column.of(names.get(i), i, rows))
        .toList();
  }

  private static @Nullable TableLine recognizeNearTop(
      TableSample table, Map<EntryField, List<String>> chosen) {
    List<TableLine> top = table.lines().stream().limit(MAX_LINES_ABOVE).toList();
    for (TableLine line : top) {
      long known = Columns.recognized(headings(line), chosen);
      if (known >= 2 && (known > 2 || !line.hasNumber() || isFirstSplit(line, top))) {
        return line;
      }
    }
    // One known word is weak evidence, since it may be a term: it counts only at the very top.
    boolean oneColumn = table.share(line -> line.width() > 1) < 0.5;
    for (TableLine line : top) {
      List<String> headings = headings(line);
      boolean named = headings.stream().anyMatch(heading -> Columns.isChosen(heading, chosen));
      boolean known = Columns.recognized(headings, chosen) > 0 && !line.hasNumber();
      boolean atTop = oneColumn ? line.equals(top.get(0)) : isFirstSplit(line, top);
      if ((named && (oneColumn || line.filledCells() > 1)) || (known && atTop)) {
        return line;
      }
    }
    return null;
  }

  /** The first line with several cells, if the user or the numbers below say it is a header. */
  private static @Nullable TableLine unrecognized(TableSample table, ReadOptions options)
      throws IOException {
    TableLine first =
        table.lines().stream().filter(line -> line.filledCells() > 1).findFirst().orElse(null);
    if (Boolean.TRUE.equals(options.header())) {
      return first != null || table.lines().isEmpty() ? first : table.lines().get(0);
    }
    if (first == null) {
      return null;
    }
    refuseTitleAbove(table, first);
    // In a table of terms and weights it is a bad row either way, which the user chose to skip.
    boolean skipped = options.skipBadRows() && first.width() == 2 && options.columns().isEmpty();
    if (!skipped
        && !first.hasNumber()
        && table.after(first.number()).stream().limit(5).anyMatch(TableLine::hasNumber)) {
      throw new IOException(
          ("line %d, column 2: %s is not a number, so this is a bad row or a header with unknown"
                  + " names (%s); choose columns by name with --term and --weight, or pass --header"
                  + " or --no-header")
              .formatted(
                  first.number(), CellText.quote(first.cell(1)), CellText.list(first.cells())));
    }
    return null;
  }

  /** With no header below it, a title differs from a term with no weight only by standing apart. */
  private static void refuseTitleAbove(TableSample table, TableLine firstRow) throws IOException {
    int above = table.lines().indexOf(firstRow);
    TableLine top = table.lines().get(0);
    boolean apart = firstRow.number() - top.number() > above;
    if (above > 0
        && above < MAX_LINES_ABOVE
        && apart
        && table.after(firstRow.number()).stream().allMatch(line -> line.width() > 1)) {
      throw new IOException(
          "line %d: %s may be a title or a term; pass --skip-lines %d, or --no-header to keep it"
              .formatted(top.number(), CellText.quote(top.cell(0)), firstRow.number() - 1));
    }
  }

  /** Sorting a file moves its header among the rows, and those above must not pass for a title. */
  private static void refuseDataAbove(TableSample table, TableLine header, Columns columns)
      throws IOException {
    int weight = columns.only(EntryField.WEIGHT);
    for (TableLine line : table.lines().subList(0, table.lines().indexOf(header))) {
      if (line.filledCells() > 1
          && line.width() == header.width()
          && (weight < 0 || WrittenNumbers.isNumber(line.cell(weight)))) {
        throw new IOException(
            ("line %d looks like a row, but the header is on line %d; pass --skip-lines %d to drop"
                    + " what is above it, or --no-header")
                .formatted(line.number(), header.number(), header.number() - 1));
      }
    }
  }

  /** Without numbers, which a column chosen by its position would otherwise seem to name. */
  private static List<String> headings(TableLine line) {
    return line.cells().stream()
        .filter(c -> c.length() > 3 || !WrittenNumbers.isDigits(c))
        .toList();
  }

  private static boolean isFirstSplit(TableLine line, List<TableLine> top) {
    return top.stream().filter(l -> l.filledCells() > 1).limit(1).anyMatch(line::equals);
  }
}
