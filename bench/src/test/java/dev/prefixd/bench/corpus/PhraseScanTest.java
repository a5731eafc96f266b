package dev.prefixd.bench.corpus;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.harness.BenchException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PhraseScanTest {
  private static final Map<String, Double> WEIGHTS =
      Map.of(
          "red shirt",
          1.0,
          "shiny red car",
          5.0,
          "reddish shirt",
          3.0,
          "red shi",
          0.0,
          "re dshi",
          9.0,
          "red",
          7.0);

  private final PhraseScan scan = new PhraseScan(Corpus.of("phrases", WEIGHTS));

  @Test
  void aWordIndexPutsExactMatchesFirstAndMayAddLooseOnes() {
    scan.checkWordIndex(
        "red shi", found("red shi", "re dshi", "shiny red car", "reddish shirt", "red shirt"));
    assertThatThrownBy(
            () ->
                scan.checkWordIndex(
                    "red shi", found("shiny red car", "reddish shirt", "red shirt", "red shi")))
        .isInstanceOf(BenchException.class);
    assertThatThrownBy(() -> scan.checkWordIndex("red shi", found("red shi", "re dshi")))
        .isInstanceOf(BenchException.class);
  }

  @Test
  void aPeerNeedsEveryWordButTheLastWhole() {
    List<Hit> right = found("shiny red car", "red shirt", "red shi");
    scan.checkPeer("peer", "red shi", right);
    assertThatThrownBy(() -> scan.checkPeer("peer", "red shi", right.subList(0, 2)))
        .isInstanceOf(BenchException.class);
  }

  private static List<Hit> found(String... terms) {
    return Stream.of(terms).map(term -> new Hit(term, WEIGHTS.get(term))).toList();
  }
}
