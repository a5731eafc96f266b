package dev.prefixd.bench.report;

import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.report.Target.atMost;
import static dev.prefixd.bench.report.Target.withinTimes;
import static dev.prefixd.bench.report.Unit.BYTES;
import static dev.prefixd.bench.report.Unit.MICROS;
import static dev.prefixd.bench.report.Unit.PER_SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {

  @TempDir Path folder;

  @Test
  void eachKindOfTargetIsMetAtItsBoundAndMissedPastIt() {
    assertBound(MICROS, atLeastTimes(10), 100, 10, 10.001);
    assertBound(PER_SECOND, atLeastTimes(3), 100, 300, 299.9);
    assertBound(MICROS, withinTimes(2), 100, 200, 200.1);
    assertBound(PER_SECOND, withinTimes(1.5), 150, 100, 99.9);
    assertBound(BYTES, atMost(8), 4, 8, 8.001);
  }

  @Test
  void aSideThatDidNothingIsAMiss() {
    assertThat(passes(row(PER_SECOND, 100, 0, atLeastTimes(3)))).isFalse();
    assertThat(passes(row(MICROS, 0, 100, atLeastTimes(3)))).isFalse();
    assertThat(passes(row(MICROS, Double.NaN, 100, withinTimes(3)))).isFalse();
  }

  @Test
  void onlyTheTerminalShowsTargetsAndVerdicts() {
    Report report =
        report(
            "r",
            row(MICROS, 123.45, 1111, atLeastTimes(5)),
            row(MICROS, 123.45, 1111, atLeastTimes(10)));
    assertThat(Tables.text(report)).containsSubsequence("9×", "≥ 5×", "met", "9×", "≥ 10×", "MISS");
    assertThat(Tables.markdown(report))
        .containsOnlyOnce("| id | a & b | 123 µs | 1,110 µs | 9× |\n")
        .doesNotContain("≥", "MISS", "verdict");
  }

  @Test
  void publishingReplacesTheSavedTablesAndKeepsTheOthers() throws IOException {
    Path page = folder.resolve("reference/page.md");
    Results before = new Results(folder.resolve("before"));
    before.save(report("one", row(MICROS, 1, 70, Target.NONE)));
    before.save(report("two", row(BYTES, 8, 4, Target.NONE)));
    assertThat(before.publish(page)).isEmpty();

    Results now = new Results(folder.resolve("now"));
    now.save(report("one", row(MICROS, 1, 20, Target.NONE)));
    assertThat(now.publish(page)).containsExactly("two");

    String published = Files.readString(page);
    assertThat(published)
        .containsSubsequence("## one", "20×", "- setting", "$1", "## two", "0.5×", "- setting")
        .doesNotContain("70×");
    now.publish(page);
    assertThat(page).hasContent(published);
  }

  @Test
  void aTargetAppliesAgainstTheBestOfTheOthers() {
    List<Row.Other> peers =
        List.of(new Row.Other("slow", true, 90), new Row.Other("fast", true, 30));
    Row time = new Row("id", "work", MICROS, 10, peers, atLeastTimes(5));
    assertThat(Tables.markdown(report("r", time)))
        .contains("| slow | fast |", "| 90 µs | 30 µs | 3× |");
    assertThat(Tables.markdown(report("r", time, row(MICROS, 1, 2, Target.NONE))))
        .contains("| 10 µs | fast | 30 µs | 3× |");
  }

  @Test
  void aFigureMayHaveALowerBound() {
    assertBound(Unit.PERCENT, Target.atLeast(90), 100, 90, 89.9);
  }

  @Test
  void aLaterRunReplacesItsOwnRowsAndNotes() {
    Report saved =
        new Report(
            "r",
            List.of("first"),
            List.of(alone("gone", 1), alone("a", 1), alone("b", 1)),
            List.of("x: 1", "y: 1"));
    Report later = new Report("r", List.of("second"), List.of(alone("a", 2)), List.of("x: 2"));
    assertThat(saved.updatedBy(later, List.of("a", "b")))
        .isEqualTo(
            new Report(
                "r",
                List.of("first", "second"),
                List.of(alone("a", 2), alone("b", 1)),
                List.of("y: 1", "x: 2")));
  }

  private static Row alone(String id, double figure) {
    return new Row(id, "work", MICROS, figure, List.of(), Target.NONE);
  }

  private static void assertBound(Unit unit, Target target, double theirs, double at, double past) {
    assertThat(passes(row(unit, at, theirs, target))).as("%s at %s", target, at).isTrue();
    assertThat(passes(row(unit, past, theirs, target))).as("%s at %s", target, past).isFalse();
  }

  private static boolean passes(Row... rows) {
    return report("r", rows).passes();
  }

  private static Report report(String name, Row... rows) {
    return new Report(name, List.of("setting"), List.of(rows), List.of("costs $1"));
  }

  private static Row row(Unit unit, double ours, double theirs, Target target) {
    return new Row("id", "a & b", unit, ours, List.of(new Row.Other("peer", true, theirs)), target);
  }
}
