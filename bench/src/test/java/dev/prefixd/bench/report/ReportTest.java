package dev.prefixd.bench.report;

import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.report.Target.atMost;
import static dev.prefixd.bench.report.Target.atMostMore;
import static dev.prefixd.bench.report.Target.withinTimes;
import static dev.prefixd.bench.report.Unit.BYTES;
import static dev.prefixd.bench.report.Unit.MICROS;
import static dev.prefixd.bench.report.Unit.PER_SECOND;
import static dev.prefixd.bench.report.Unit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String PAGE =
      """
      before
      <!-- figures: one -->
      stale one
      <!-- end -->
      between
      <!-- figures: two -->
      stale two
      <!-- end -->
      """;

  @TempDir Path folder;

  @Test
  void eachKindOfTargetIsMetAtItsBoundAndMissedPastIt() {
    assertBound(MICROS, atLeastTimes(10), 100, 10, 10.001);
    assertBound(PER_SECOND, atLeastTimes(3), 100, 300, 299.9);
    assertBound(MICROS, withinTimes(2), 100, 200, 200.1);
    assertBound(PER_SECOND, withinTimes(1.5), 150, 100, 99.9);
    assertBound(BYTES, atMost(8), 4, 8, 8.001);
    assertBound(SECONDS, atMostMore(1), 2, 3, 3.01);
  }

  @Test
  void aSideThatDidNothingIsAMiss() {
    assertThat(passes(row(PER_SECOND, 100, 0, atLeastTimes(3)))).isFalse();
    assertThat(passes(row(MICROS, 0, 100, atLeastTimes(3)))).isFalse();
    assertThat(passes(row(MICROS, Double.NaN, 100, withinTimes(3)))).isFalse();
  }

  @Test
  void oneOfTwoAlternativesIsEnough() {
    Row met = row(PER_SECOND, 100, 5, atLeastTimes(10).asAlternative());
    Row missed = row(PER_SECOND, 100, 200, withinTimes(1.5).asAlternative());
    assertThat(passes(met, missed)).isTrue();
    assertThat(passes(missed, missed, row(PER_SECOND, 100, 5, Target.NONE))).isFalse();
    assertThat(passes(met, row(PER_SECOND, 100, 200, withinTimes(1.5)))).isFalse();
  }

  @Test
  void theTableShowsEachRatioBesideItsTarget() {
    assertThat(Tables.markdown(report("r", row(MICROS, 123.45, 1111, atLeastTimes(10)))))
        .contains("| id | a & b | 123 µs | 1,110 µs | 9× | ≥ 10× | MISS |");
  }

  @Test
  void publishingFillsTheBlocksAndDrawsTheChart() throws Exception {
    Results results = new Results(folder);
    results.save(report("one", row(MICROS, 1, 20, atLeastTimes(10))));
    results.save(report("two", row(BYTES, 8, 4, Target.NONE)));
    Path page = Files.writeString(folder.resolve("page.md"), PAGE);
    Path chart = folder.resolve("all.svg");

    assertThat(results.publish(page, chart, false)).isEmpty();

    String published = Files.readString(page);
    assertThat(published)
        .containsSubsequence("before", "20×", "$1", "between", "0.5×")
        .containsOnlyOnce("0.5×")
        .doesNotContain("stale");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(chart.toFile())
                .getDocumentElement()
                .getTextContent())
        .containsSubsequence("one", "a & b", "20×", "two", "0.5×");
    results.publish(page, chart, false);
    assertThat(Files.readString(page)).isEqualTo(published);
  }

  @Test
  void aMissingRunKeepsItsBlock() throws IOException {
    Results results = new Results(folder);
    results.save(report("one", row(MICROS, 1, 20, atLeastTimes(10))));
    Path page = Files.writeString(folder.resolve("page.md"), PAGE);

    Path chart = Files.writeString(folder.resolve("all.svg"), "old");
    results.save(report("three", row(MICROS, 1, 20, atLeastTimes(10))));

    assertThat(results.publish(page, chart, false)).containsExactly("two");

    assertThat(Files.readString(page)).contains("stale two").doesNotContain("stale one");
    assertThat(chart).hasContent("old");
    assertThat(results.unplaced(page)).containsExactly("three");
    results.publish(page, chart, true);
    assertThat(chart).content().contains("20×");
  }

  @Test
  void aTargetAppliesAgainstTheBestOfTheOthers() {
    List<Row.Other> peers =
        List.of(new Row.Other("slow", true, 90), new Row.Other("fast", true, 30));
    Row time = new Row("id", "work", MICROS, 10, peers, atLeastTimes(5));
    assertThat(Tables.markdown(report("r", time)))
        .contains("| slow | fast |", "| 90 µs | 30 µs | 3× | ≥ 5× | MISS |");
    assertThat(Tables.markdown(report("r", time, row(MICROS, 1, 2, Target.NONE))))
        .contains("| 10 µs | fast | 30 µs | 3× |");
  }

  @Test
  void aShareMustReachItsBoundAndTrailByAPointAtMost() {
    assertBound(Unit.PERCENT, Target.shareOfAtLeast(90), 0, 90, 89.9);
    assertBound(Unit.PERCENT, Target.shareOfAtLeast(90), 99, 98, 97.9);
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
