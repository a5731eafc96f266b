package dev.prefixd.server.files;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The start of a file as one dialect would read it.
 *
 * @param malformed the dialect's quotes do not fit the text that follows these lines
 */
record TableSample(Dialect dialect, List<TableLine> lines, boolean malformed) {
  private static final int MAX_LINES = 1000;

  /**
   * A quote still open at the end of a sample may be a cell that goes on, if it began this near.
   */
  private static final int LINES_IN_A_CELL = 50;

  static TableSample of(
      Text.Sample sample, long linesBefore, char separator, @Nullable Boolean quotes) {
    TableSample table =
        parse(sample, linesBefore, new Dialect(separator, !Boolean.FALSE.equals(quotes)));
    // Spreadsheets quote cells in TSV, and double the quotes inside. Most programs never quote.
    boolean plainQuotes =
        quotes == null
            && separator == '\t'
            && (table.malformed || table.lines.stream().anyMatch(TableSample::swallowsRows))
            && !sample.text().contains("\"\"");
    return plainQuotes ? parse(sample, linesBefore, new Dialect(separator, false)) : table;
  }

  /** The share of the lines for which something holds. */
  double share(Predicate<TableLine> test) {
    return lines.isEmpty() ? 0 : (double) lines.stream().filter(test).count() / lines.size();
  }

  /** The share of lines that have more than one cell. */
  double splitShare() {
    return share(line -> line.cells().size() > 1);
  }

  /** The share of lines with a number after their first cell. "10,000 Maniacs" has none. */
  double numberShare() {
    return share(line -> line.cells().stream().skip(1).anyMatch(Numbers::isNumber));
  }

  List<TableLine> after(long lineNumber) {
    return lines.stream().filter(line -> line.number() > lineNumber).toList();
  }

  private static boolean swallowsRows(TableLine line) {
    return line.cells().stream().anyMatch(cell -> cell.contains("\t") && cell.contains("\n"));
  }

  private static TableSample parse(Text.Sample sample, long linesBefore, Dialect dialect) {
    TableParser parser =
        new TableParser(new StringReader(sample.text()), dialect, linesBefore, line -> {});
    List<TableLine> lines = new ArrayList<>();
    try {
      for (TableLine line; (line = parser.next()) != null; ) {
        if (lines.size() < MAX_LINES) {
          lines.add(line);
        }
      }
      return new TableSample(dialect, lines, false);
    } catch (IOException e) {
      long linesLeft = linesBefore + sample.text().lines().count() - parser.line();
      return new TableSample(dialect, lines, sample.isWhole() || linesLeft > LINES_IN_A_CELL);
    }
  }
}
