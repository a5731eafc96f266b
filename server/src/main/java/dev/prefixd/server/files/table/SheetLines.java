package dev.prefixd.server.files.table;

import static java.util.Objects.requireNonNullElse;

import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.TableLine.CellKind;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet, with each cell as the text that its owner sees. */
final class SheetLines implements TableLines {
  /** A spreadsheet shows 15 digits, which hides the error of binary fractions. */
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  private static final int MAX_PLAIN_SCALE = 30;
  private static final Pattern ZERO_PADDED = Pattern.compile("0{2,40}");
  private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern DATE_PARTS = Pattern.compile("(?i)[dy]|mmm");
  private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z/0_]+[!?])");

  /** How the format writes a character that XML cannot hold, such as a carriage return. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final long skipLines;
  private final Queue<TableLine> sampled = new ArrayDeque<>();
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private long lastRead;
  private long line;

  /** Closing the workbook closes this too. */
  SheetLines(Sheet sheet, long skipLines) throws IOException {
    this.skipLines = skipLines;
    try {
      rows = sheet.openStream().iterator();
    } catch (IOException | RuntimeException e) {
      throw Workbook.damaged(e);
    }
  }

  /** The first rows, which {@link #next} still returns. Call it first. */
  TableSample sample() throws IOException {
    for (TableLine row; sampled.size() < TableSample.MAX_LINES && (row = read()) != null; ) {
      sampled.add(row);
    }
    return new TableSample(List.copyOf(sampled));
  }

  @Override
  public @Nullable TableLine next() throws IOException {
    TableLine row = sampled.isEmpty() ? read() : sampled.poll();
    line = row == null ? line : row.number();
    return row;
  }

  @Override
  public long line() {
    return line;
  }

  private @Nullable TableLine read() throws IOException {
    try {
      while (rows.hasNext()) {
        var row = rows.next();
        // A row need not state its number.
        lastRead = Math.max(lastRead + 1, row.getRowNum());
        List<String> cells = new ArrayList<>();
        Map<Integer, CellKind> kinds = new HashMap<>();
        for (Cell cell : row) {
          CellKind kind = cell == null ? CellKind.TEXT : kind(cell);
          if (kind != CellKind.TEXT) {
            kinds.put(cells.size(), kind);
          }
          cells.add(cell == null ? "" : text(cell));
        }
        TableLine read = new TableLine(lastRead, cells, kinds);
        if (lastRead > skipLines && read.width() > 0) {
          return read;
        }
      }
      return null;
    } catch (RuntimeException e) {
      throw Workbook.damaged(e);
    }
  }

  private CellKind kind(Cell cell) {
    if (cell.getValue() instanceof BigDecimal) {
      return isDate(cell) ? CellKind.TEXT : CellKind.NUMBER;
    }
    boolean failed =
        cell.getType() == CellType.ERROR
            || isUncalculated(cell)
            || (cell.getType() == CellType.FORMULA && ERROR.matcher(cell.getText()).matches());
    return failed ? CellKind.ERROR : CellKind.TEXT;
  }

  private String text(Cell cell) {
    if (isUncalculated(cell)) {
      return "=" + cell.getFormula();
    }
    if (cell.getValue() instanceof Boolean value) {
      return value ? "TRUE" : "FALSE";
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return isDate(cell) ? date(cell.asDate()) : number(number, cell.getDataFormatString());
    }
    String text = cell.getText();
    return CellText.trim(
        text.contains("_x")
            ? ESCAPE
                .matcher(text)
                .replaceAll(
                    hex ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(hex.group(1), 16))))
            : text);
  }

  /** Programs that write workbooks often leave the results of formulas to the spreadsheet. */
  private static boolean isUncalculated(Cell cell) {
    return cell.getFormula() != null && cell.getRawValue() == null;
  }

  /** A date is a number of days, which only its format tells from other numbers. */
  private boolean isDate(Cell cell) {
    String format = cell.getDataFormatString();
    if (format == null) {
      // The built-in dates of East Asian locales, which the library has no spelling for.
      int id = requireNonNullElse(cell.getDataFormatId(), 0);
      return (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
    }
    return dateFormats.computeIfAbsent(
        format, f -> DATE_PARTS.matcher(FORMAT_LITERALS.matcher(f).replaceAll("")).find());
  }

  private static String date(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /** Postal codes and article numbers get their leading zeros from a format such as 00000. */
  private static String number(BigDecimal stored, @Nullable String format) {
    BigDecimal shown =
        (stored.scale() > 0 ? stored.round(SHOWN_DIGITS) : stored).stripTrailingZeros();
    String text =
        Math.abs(shown.scale()) > MAX_PLAIN_SCALE ? shown.toString() : shown.toPlainString();
    return format != null && WrittenNumbers.isDigits(text) && ZERO_PADDED.matcher(format).matches()
        ? "0".repeat(Math.max(0, format.length() - text.length())) + text
        : text;
  }
}
