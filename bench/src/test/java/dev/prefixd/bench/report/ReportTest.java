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
      <!-- figures: chart -->
      <!-- end -->
      <!-- figures: one -->
      stale one
      <!-- end -->
      between
      <!-- figures: two -->
      stale two
      <!-- end -->
      <!-- figures: shortfalls -->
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
        .contains("| id | a & b | 123 µs | peer | 1,110 µs | 9× | ≥ 10× | MISS |");
  }

  @Test
  void publishingFillsTheBlocksAndDrawsTheChart() throws Exception {
    Results results = new Results(folder);
    results.save(report("one", row(MICROS, 1, 20, atLeastTimes(10))));
    results.save(report("two", row(BYTES, 8, 4, Target.NONE)));
    Path page = Files.writeString(folder.resolve("page.md"), PAGE);
    Path chart = folder.resolve("all.svg");

    assertThat(results.publish(page, chart)).isEmpty();

    String published = Files.readString(page);
    assertThat(published)
        .containsSubsequence(
            "before", "(all.svg)", "20×", "$1", "between", "0.5×", "| two | a & b |")
        .doesNotContain("stale", "| one |");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(chart.toFile())
                .getDocumentElement()
                .getTextContent())
        .containsSubsequence("one", "a & b", "20×", "two", "0.5×");
    results.publish(page, chart);
    assertThat(Files.readString(page)).isEqualTo(published);
  }

  @Test
  void aMissingRunKeepsItsBlockAndTheChart() throws IOException {
    Results results = new Results(folder);
    results.save(report("one", row(MICROS, 1, 20, atLeastTimes(10))));
    Path page = Files.writeString(folder.resolve("page.md"), PAGE);

    assertThat(results.publish(page, folder.resolve("all.svg"))).containsExactly("two");

    assertThat(Files.readString(page)).contains("stale two").doesNotContain("stale one");
    assertThat(folder.resolve("all.svg")).doesNotExist();
  }

  private static void assertBound(Unit unit, Target target, double theirs, double at, double past) {
    assertThat(passes(row(unit, at, theirs, target))).as("%s at %s", target, at).isTrue();
    assertThat(passes(row(unit, past, theirs, target))).as("%s at %s", target, past).isFalse();
  }

  private static boolean passes(Row... rows) {
    return report("r", rows).passes();
  }

  private static Report report(String name, Row... rows) {
    return new Report(name, "setting", List.of(rows), List.of("costs $1"));
  }

  private static Row row(Unit unit, double ours, double theirs, Target target) {
    return new Row("id", "a & b", unit, ours, new Row.Other("peer", true, theirs), target);
  }
}
