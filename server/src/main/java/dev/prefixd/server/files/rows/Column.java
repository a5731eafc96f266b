package dev.prefixd.server.files.rows;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A table's column or a JSON key, with what is known of its values.
 *
 * @param shortName what the user may call it instead: "name" for "properties.name"
 * @param heading the normalised word by which a field may claim it; empty if none may
 * @param numberShare the share of its values that are numbers; NaN if that is unknown
 */
public record Column(String name, String shortName, String heading, double numberShare) {
  private static final int SAMPLED_ROWS = 200;
  private static final Pattern MASS =
      Pattern.compile(
          "(?i)\\( *(in )?([km]?g|(kilo)?gram(me)?|lb|pound|oz|ounce|t|ton(ne)?)s?\\.? *\\)");

  public static Column of(String name, double numberShare) {
    return new Column(name, name, headingOf(name), numberShare);
  }

  /** A unit of mass stays in the heading, since a shop's "Weight (kg)" is no ranking. */
  public static String headingOf(String name) {
    return Columns.normalize(MASS.matcher(name).replaceAll("$2"));
  }

  public static Column of(String name, int position, List<TableLine> rows) {
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(position))
            .filter(cell -> !cell.isEmpty())
            .limit(SAMPLED_ROWS)
            .toList();
    return of(
        name, (double) cells.stream().filter(WrittenNumbers::isNumber).count() / cells.size());
  }

  /** The same column, which only the user can give to a field. */
  public Column withoutHeading() {
    return new Column(name, shortName, "", numberShare);
  }

  public boolean holdsNumbers() {
    return numberShare >= 0.9;
  }

  public boolean holdsText() {
    return numberShare < 0.5;
  }
}
