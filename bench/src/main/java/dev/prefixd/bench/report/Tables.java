package dev.prefixd.bench.report;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Reports as tables: aligned for a terminal, or in Markdown. */
public final class Tables {
  private static final List<String> HEADINGS =
      List.of("row", "work", "prefixd", "beside", "its figure", "result", "target", "verdict");

  private Tables() {}

  public static String text(Report report) {
    List<List<String>> lines = new ArrayList<>(List.of(HEADINGS));
    report.rows().forEach(row -> lines.add(cells(report, row.id(), row)));
    int[] widths =
        IntStream.range(0, HEADINGS.size())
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
    return out + footer(report);
  }

  static String markdown(Report report) {
    return markdown("row", report.rows().stream().map(r -> cells(report, r.id(), r)).toList())
        + footer(report);
  }

  /** The rows in which a peer is ahead or a target is missed. */
  static String shortfalls(List<Report> reports) {
    List<List<String>> lines = new ArrayList<>();
    for (Report report : reports) {
      report.rows().stream()
          .filter(row -> report.misses(row) || (row.isBesidePeer() && row.advantage() < 1))
          .forEach(row -> lines.add(cells(report, report.name(), row)));
    }
    return lines.isEmpty()
        ? "No peer is ahead in any row, and every target is met.\n"
        : markdown("run", lines);
  }

  private static String markdown(String firstHeading, List<List<String>> lines) {
    List<String> headings = new ArrayList<>(HEADINGS);
    headings.set(0, firstHeading);
    return line(headings)
        + line(Collections.nCopies(headings.size(), "---"))
        + lines.stream().map(Tables::line).collect(joining());
  }

  private static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String footer(Report report) {
    String notes = report.notes().stream().map(note -> "- " + note + "\n").collect(joining());
    return "\n" + report.setting() + "\n" + (notes.isEmpty() ? "" : "\n" + notes);
  }

  private static List<String> cells(Report report, String first, Row row) {
    Row.Other other = row.other();
    return List.of(
        first,
        row.work(),
        row.unit().format(row.ours()),
        other == null ? "" : other.label(),
        other == null ? "" : row.unit().format(other.figure()),
        row.result(),
        row.goal(),
        report.verdict(row));
  }
}
