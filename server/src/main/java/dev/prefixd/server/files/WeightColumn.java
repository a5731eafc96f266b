package dev.prefixd.server.files;

import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decides for the column as a whole what "1.234" means. A value that reads only one way, such as
 * "0.5" or "1.234.567", is the evidence, wherever in the file it comes.
 */
final class WeightColumn {
  /** What a value means with either decimal mark; the same once the column is decided. */
  record Meanings(double withPoint, double withComma) {
    boolean isAmbiguous() {
      return withPoint != withComma;
    }
  }

  private final FileRows rows;
  private final boolean stated;
  private @Nullable Decimal decimal;
  private String evidence = "";
  private String firstDoubt = "";

  WeightColumn(FileRows rows, @Nullable Decimal stated) {
    this.rows = rows;
    this.stated = stated != null;
    this.decimal = stated;
  }

  Meanings read(FileRow row) throws IOException {
    String text = row.weight();
    if (text.isEmpty()) {
      return new Meanings(0, 0);
    }
    Decimal known = row.weightIsTyped() ? Decimal.POINT : decimal;
    if (known != null) {
      double value = WrittenNumbers.parse(text, known);
      if (Double.isNaN(value)) {
        throw refusal(text, known);
      }
      return new Meanings(value, value);
    }
    double point = WrittenNumbers.parse(text, Decimal.POINT);
    double comma =
        WrittenNumbers.isDigits(text) ? point : WrittenNumbers.parse(text, Decimal.COMMA);
    if (Double.isNaN(point) && Double.isNaN(comma)) {
      throw notANumber(text);
    }
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      decimal = Double.isNaN(comma) ? Decimal.POINT : Decimal.COMMA;
      evidence = CellText.quote(text) + " on " + rows.position();
      return read(row);
    }
    if (point != comma && firstDoubt.isEmpty()) {
      firstDoubt = where(text);
    }
    return new Meanings(point, comma);
  }

  /** Null until a value or the user has settled it. */
  @Nullable Decimal decimal() {
    return decimal;
  }

  /** The failure of a column that ended with an ambiguous value and no evidence. */
  IOException undecided() {
    return new IOException(
        firstDoubt
            + " may have a decimal mark or a thousands separator, and no other weight tells"
            + " which; pass --decimal point or --decimal comma");
  }

  List<String> notes() {
    return decimal == Decimal.COMMA && !stated
        ? List.of("weights have decimal commas and points between thousands, as " + evidence)
        : List.of();
  }

  private IOException refusal(String text, Decimal known) {
    if (!WrittenNumbers.isNumber(text)) {
      return notANumber(text);
    }
    String mark = "decimal " + known.name().toLowerCase(Locale.ROOT);
    if (stated) {
      return new BadRow(rows, EntryField.WEIGHT, text, "is not a number with a " + mark);
    }
    // Not a row to skip: either this one or the earlier one may be the odd one out.
    return new IOException(
        "%s does not fit the %s of %s; pass --decimal point or --decimal comma"
            .formatted(where(text), mark, evidence));
  }

  private BadRow notANumber(String text) {
    return new BadRow(
        rows, EntryField.WEIGHT, text, "is not a finite number (--weight chooses the column)");
  }

  private String where(String text) {
    return rows.position()
        + ", column "
        + rows.columns().nameOf(EntryField.WEIGHT)
        + ": "
        + CellText.quote(text);
  }
}
