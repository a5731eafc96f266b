package dev.prefixd.server.files;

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
  record Reading(double withPoint, double withComma) {
    boolean isAmbiguous() {
      return withPoint != withComma;
    }
  }

  private final Rows rows;
  private final boolean stated;
  private @Nullable Decimal decimal;
  private String evidence = "";
  private String firstDoubt = "";

  WeightColumn(Rows rows, @Nullable Decimal stated) {
    this.rows = rows;
    this.stated = stated != null;
    this.decimal = stated;
  }

  Reading read(Row row) throws IOException {
    String text = row.weight();
    if (text.isEmpty()) {
      return new Reading(0, 0);
    }
    Decimal known = row.weightIsTyped() ? Decimal.POINT : decimal;
    if (known != null) {
      double value = Numbers.parse(text, known);
      if (Double.isNaN(value)) {
        throw refusal(text, known);
      }
      return new Reading(value, value);
    }
    double point = Numbers.parse(text, Decimal.POINT);
    double comma = Numbers.isDigits(text) ? point : Numbers.parse(text, Decimal.COMMA);
    if (Double.isNaN(point) && Double.isNaN(comma)) {
      throw notANumber(text);
    }
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      decimal = Double.isNaN(comma) ? Decimal.POINT : Decimal.COMMA;
      evidence = Cells.quote(text) + " on " + rows.position();
      return read(row);
    }
    if (point != comma && firstDoubt.isEmpty()) {
      firstDoubt = where(text);
    }
    return new Reading(point, comma);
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
    if (!Numbers.isNumber(text)) {
      return notANumber(text);
    }
    String mark = "decimal " + known.name().toLowerCase(Locale.ROOT);
    if (stated) {
      return new BadRow(rows, Field.WEIGHT, text, "is not a number with a " + mark);
    }
    // Not a row to skip: either this one or the earlier one may be the odd one out.
    return new IOException(
        "%s does not fit the %s of %s; pass --decimal point or --decimal comma"
            .formatted(where(text), mark, evidence));
  }

  private BadRow notANumber(String text) {
    return new BadRow(
        rows, Field.WEIGHT, text, "is not a finite number (--weight chooses the column)");
  }

  private String where(String text) {
    return rows.position()
        + ", column "
        + rows.columns().nameOf(Field.WEIGHT)
        + ": "
        + Cells.quote(text);
  }
}
