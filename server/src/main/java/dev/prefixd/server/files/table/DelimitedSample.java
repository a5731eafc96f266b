package dev.prefixd.server.files.table;

import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.TableLine;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The start of a text file as one dialect would read it.
 *
 * @param malformed the dialect's quotes do not fit the text that follows these lines
 */
public record DelimitedSample(Dialect dialect, TableSample table, boolean malformed) {
  /**
   * A quote still open at the end of a sample may be a cell that goes on, if it began this near.
   */
  private static final int LINES_IN_A_CELL = 50;

  static DelimitedSample of(
      FileText.Sample sample, long linesBefore, char separator, @Nullable Boolean quotes) {
    DelimitedSample read =
        parse(sample, linesBefore, new Dialect(separator, !Boolean.FALSE.equals(quotes)));
    // Spreadsheets quote cells in TSV, and double the quotes inside. Most programs never quote.
    boolean plainQuotes =
        quotes == null
            && separator == '\t'
            && (read.malformed || read.table.share(DelimitedSample::swallowsRows) > 0)
            && !sample.text().contains("\"\"");
    return plainQuotes ? parse(sample, linesBefore, new Dialect(separator, false)) : read;
  }

  boolean isSeparatedBy(char separator) {
    return dialect.separator() == separator;
  }

  private static boolean swallowsRows(TableLine line) {
    return line.cells().stream()
        .anyMatch(cell -> cell.contains("\t") && CellText.hasLineBreak(cell));
  }

  private static DelimitedSample parse(FileText.Sample sample, long linesBefore, Dialect dialect) {
    TableParser parser =
        new TableParser(new StringReader(sample.text()), dialect, linesBefore, line -> {});
    List<TableLine> lines = new ArrayList<>();
    boolean malformed = false;
    try {
      for (TableLine line; (line = parser.next()) != null; ) {
        if (lines.size() < TableSample.MAX_LINES) {
          lines.add(line);
        }
      }
    } catch (IOException e) {
      long linesLeft = linesBefore + sample.text().lines().count() - parser.line();
      malformed = sample.isWhole() || linesLeft > LINES_IN_A_CELL;
    }
    return new DelimitedSample(dialect, new TableSample(lines), malformed);
  }
}
