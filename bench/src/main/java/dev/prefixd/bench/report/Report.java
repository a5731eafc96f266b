package dev.prefixd.bench.report;

import java.util.List;

/**
 * The outcome of one run.
 *
 * @param name names its files and its block in the manual, such as {@code engine-english}
 * @param setting the command, date, hardware and JDK
 * @param notes what a reader must know to judge the figures
 */
public record Report(String name, String setting, List<Row> rows, List<String> notes) {

  public boolean passes() {
    return rows.stream().noneMatch(this::misses);
  }

  boolean misses(Row row) {
    return row.target().kind() != Target.Kind.NONE && !row.meetsTarget() && !isExcused(row);
  }

  String verdict(Row row) {
    if (row.target().kind() == Target.Kind.NONE) {
      return "";
    }
    if (row.meetsTarget()) {
      return "met";
    }
    return isExcused(row) ? "other met" : "MISS";
  }

  private boolean isExcused(Row row) {
    return row.target().alternative()
        && rows.stream()
            .filter(other -> other.id().equals(row.id()) && other.target().alternative())
            .anyMatch(Row::meetsTarget);
  }
}
