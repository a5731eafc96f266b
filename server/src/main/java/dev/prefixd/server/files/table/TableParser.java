package dev.prefixd.server.files.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.TableLine;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Splits a table into records with FastCSV. Unless it is quoted, a cell is trimmed, and is empty if
 * it is \N, as database dumps write NULL.
 */
public final class TableParser implements TableLines {
  /** A spreadsheet's own limit. */
  private static final int MAX_CELLS = 16_384;

  /** FastCSV must have a quote character, and no decoded text starts with a low surrogate. */
  private static final char NO_QUOTE = Character.MIN_LOW_SURROGATE;

  private final Collector collector;
  private final Iterator<TableLine> records;

  /**
   * @param linesBefore the lines of the file that precede this text
   * @param onRecord hears the line on which each record starts, before it is read
   */
  public TableParser(Reader text, Dialect dialect, long linesBefore, LongConsumer onRecord) {
    collector = new Collector(linesBefore, onRecord);
    records =
        CsvReader.builder()
            .fieldSeparator(dialect.separator())
            .quoteCharacter(dialect.quotes() ? '"' : NO_QUOTE)
            .trimWhitespacesAroundQuotes(dialect.quotes())
            .allowUnclosedQuote(false)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .build(collector, text)
            .iterator();
  }

  @Override
  public @Nullable TableLine next() throws IOException {
    try {
      return records.hasNext() ? records.next() : null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      String problem =
          collector.cells.size() == MAX_CELLS
              ? "the row has more than " + MAX_CELLS + " cells"
              : "a quoted cell is never closed, or has text after its closing quote; if quotes in"
                  + " this file are plain text, pass --no-quotes";
      throw new IOException(
          "line %d, column %d: %s".formatted(line(), collector.cells.size() + 1, problem), e);
    }
  }

  @Override
  public long line() {
    return collector.line;
  }

  private static final class Collector extends CsvCallbackHandler<TableLine> {
    private final long linesBefore;
    private final LongConsumer onRecord;
    private List<String> cells = new ArrayList<>();
    private long line;
    private boolean hasText;

    Collector(long linesBefore, LongConsumer onRecord) {
      this.linesBefore = linesBefore;
      this.onRecord = onRecord;
    }

    @Override
    protected void beginRecord(long startingLineNumber) {
      line = linesBefore + startingLineNumber;
      cells = new ArrayList<>(Math.max(2, cells.size()));
      hasText = false;
      onRecord.accept(line);
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
      if (cells.size() == MAX_CELLS) {
        throw new CsvParseException("too many cells");
      }
      String cell = new String(buffer, offset, length);
      String trimmed = CellText.trim(cell);
      if (!quoted || trimmed.isEmpty()) {
        cell = trimmed.equals("\\N") ? "" : trimmed;
      }
      hasText |= !cell.isEmpty();
      cells.add(withoutTextFormula(cell));
    }

    @Override
    protected @Nullable TableLine buildRecord() {
      return hasText ? new TableLine(line, cells, Map.of()) : null;
    }

    @Override
    protected RecordType getRecordType() {
      return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return cells.size();
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}

    @Override
    protected void setEmpty() {}

    /** Exports write ="007" to keep a spreadsheet from dropping the zeros. */
    private static String withoutTextFormula(String cell) {
      return cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1
          ? cell.substring(2, cell.length() - 1)
          : cell;
    }
  }
}
