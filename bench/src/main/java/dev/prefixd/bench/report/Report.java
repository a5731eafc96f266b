package dev.prefixd.bench.report;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The outcome of one run.
 *
 * @param name names its file and its section in the manual, such as {@code quality-cities}
 * @param settings the command, date, hardware and JDK of each run that gave rows, oldest first
 * @param notes what a reader must know to judge the figures
 */
public record Report(String name, List<String> settings, List<Row> rows, List<String> notes) {

  public boolean passes() {
    return rows.stream().allMatch(Row::meetsTarget);
  }

  /**
   * This report with the rows of a later run in place of their like.
   *
   * @param order the ids of all rows that the benchmark has today
   */
  Report updatedBy(Report later, List<String> order) {
    Set<String> ids = later.rows.stream().map(Row::id).collect(Collectors.toSet());
    Set<String> subjects = later.notes.stream().map(Report::subject).collect(Collectors.toSet());
    return new Report(
        name,
        Stream.concat(settings.stream(), later.settings.stream()).distinct().toList(),
        Stream.concat(rows.stream().filter(row -> !ids.contains(row.id())), later.rows.stream())
            .filter(row -> order.contains(row.id()))
            .sorted(Comparator.comparingInt(row -> order.indexOf(row.id())))
            .toList(),
        Stream.concat(
                notes.stream().filter(note -> !subjects.contains(subject(note))),
                later.notes.stream())
            .toList());
  }

  /** What a note is about: its text up to the first colon. */
  private static String subject(String note) {
    return note.split(":", 2)[0];
  }
}
