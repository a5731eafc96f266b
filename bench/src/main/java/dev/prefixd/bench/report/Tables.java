package dev.prefixd.bench.report;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reports as tables: aligned for a terminal, or in Markdown. */
public final class Tables {
  /** A line ends with its target and its verdict. */
  private static final int JUDGING_COLUMNS = 2;

  private Tables() {}

  /** With each row's target and verdict. */
  public static String text(Report report) {
    return tables(report, Tables::aligned);
  }

  private static String aligned(List<List<String>> lines) {
    int[] widths =
        IntStream.range(0, lines.get(0).size())
            .map(i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElseThrow())
            .toArray();
    StringBuilder out = new StringBuilder();
    for (List<String> line : lines) {
      out.append(
              IntStream.range(0, widths.length)
                  .mapToObj(i -> Strings.padEnd(line.get(i), widths[i], ' '))
                  .collect(joining("  "))
                  .stripTrailing())
          .append('\n');
    }
    return out.toString();
  }

  /** The figures alone, for the manual. */
  static String markdown(Report report) {
    return tables(report, Tables::ruled);
  }

  /** Rows beside a peer and rows beside prefixd itself make one table each. */
  private static String tables(Report report, Function<List<List<String>>, String> layout) {
    return Stream.of(true, false)
            .map(peer -> report.rows().stream().filter(row -> row.isBesidePeer() == peer).toList())
            .filter(rows -> !rows.isEmpty())
            .map(rows -> layout.apply(lines(rows)))
            .collect(joining("\n"))
        + footer(report);
  }

  private static String ruled(List<List<String>> lines) {
    // Rows that differ only in their targets become one.
    List<List<String>> ruled =
        new ArrayList<>(
            lines.stream()
                .map(line -> line.subList(0, line.size() - JUDGING_COLUMNS))
                .distinct()
                .toList());
    ruled.add(1, Collections.nCopies(ruled.get(0).size(), "---"));
    return ruled.stream()
        .map(cells -> "| " + String.join(" | ", cells) + " |\n")
        .collect(joining());
  }

  private static String footer(Report report) {
    return Stream.concat(report.settings().stream(), report.notes().stream())
        .map(line -> "- " + line + "\n")
        .collect(joining("", "\n", ""));
  }

  /**
   * The headings, and a line for each row. If all rows have the same others, each gets a column.
   */
  private static List<List<String>> lines(List<Row> rows) {
    List<String> labels = labels(rows.get(0));
    boolean ownColumns = rows.stream().allMatch(row -> labels(row).equals(labels));
    List<List<String>> lines = new ArrayList<>();
    lines.add(
        join(
            List.of("row", "work", "prefixd"),
            ownColumns ? labels : List.of("beside", "its figure"),
            List.of("result", "target", "verdict")));
    for (Row row : rows) {
      lines.add(
          join(
              List.of(row.id(), row.work(), row.unit().format(row.ours())),
              ownColumns
                  ? row.others().stream().map(other -> row.unit().format(other.figure())).toList()
                  : bestOther(row),
              List.of(row.result(), row.goal(), row.verdict())));
    }
    return lines;
  }

  private static List<String> labels(Row row) {
    return row.others().stream().map(Row.Other::label).toList();
  }

  private static List<String> bestOther(Row row) {
    Row.Other best = row.best();
    return best == null ? List.of("", "") : List.of(best.label(), row.unit().format(best.figure()));
  }

  private static List<String> join(List<String> first, List<String> middle, List<String> last) {
    return Stream.of(first, middle, last).flatMap(List::stream).toList();
  }
}
