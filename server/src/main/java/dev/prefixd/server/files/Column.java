package dev.prefixd.server.files;

import java.util.List;

/**
 * A table's column or a JSON key, with what is known of its values.
 *
 * @param shortName what the user may call it instead: "name" for "properties.name"
 * @param heading the normalised word by which a field may claim it; empty if none may
 * @param numberShare the share of its values that are numbers; NaN if that is unknown
 */
record Column(String name, String shortName, String heading, double numberShare) {
  private static final int SAMPLED_ROWS = 200;

  static Column of(String name, double numberShare) {
    return new Column(name, name, Columns.normalize(name), numberShare);
  }

  static Column of(String name, int position, List<TableLine> rows) {
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(position))
            .filter(cell -> !cell.isEmpty())
            .limit(SAMPLED_ROWS)
            .toList();
    return of(name, (double) cells.stream().filter(Numbers::isNumber).count() / cells.size());
  }

  /** The same column, which only the user can give to a field. */
  Column withoutHeading() {
    return new Column(name, shortName, "", numberShare);
  }

  boolean holdsNumbers() {
    return numberShare >= 0.9;
  }

  boolean holdsText() {
    return numberShare < 0.5;
  }
}
