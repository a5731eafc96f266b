package dev.prefixd.bench.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.soak.Oracle.Hit;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The soak is worth only as much as its checks, so they are shown to pass and to fail. */
class SoakChecksTest {
  @Test
  void theOracleAnswersAsOfEachRevision() throws InterruptedException {
    Model model = new Model(Corpus.of("", Map.of("lot", 5.0, "Łoś", 5.0, "los", 1.0, "ma", 9.0)));
    Oracle oracle = new Oracle(model);
    Model.Range lo = model.startingWith("lo");
    model.record(2, Map.of(0, 7.0));
    model.record(4, Map.of(1, Model.ABSENT));

    assertThat(oracle.best(lo, i -> 0, 2, 1)).map(Hit::term).containsExactly("Łoś", "lot");
    assertThat(oracle.best(lo, i -> 0, 2, 3)).map(Hit::term).containsExactly("los", "Łoś");
    assertThat(oracle.best(lo, i -> i == 0 ? 1 : 0, 2, 4))
        .map(Hit::term)
        .containsExactly("lot", "los");
    assertThat(oracle.inOrder(lo, true, 9, 3)).map(Hit::term).containsExactly("lot", "Łoś", "los");
    assertThat(oracle.count(lo, 4)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "par, paris, false, 0",
    "pra, paris, false, 1",
    "bra, paris, false, 2",
    "xyz, paris, false, -1",
    "par, paris, true, 2",
    "pa, paris, true, -1",
    "ca, abc, true, -1",
    "paris, pa, false, -1"
  })
  void countsEdits(String typed, String key, boolean whole, int edits) {
    assertThat(Oracle.edits(typed.codePoints().toArray(), key, whole, 2)).isEqualTo(edits);
  }

  @Test
  void aWrongMissingOrExtraResultIsAFault() {
    Findings findings = new Findings();
    findings.compare("same", 1, List.of(1, 2), List.of(1, 2));
    findings.compare("swapped", 1, List.of(1, 2), List.of(2, 1));
    findings.compare("short", 1, List.of(1, 2), List.of(1));
    findings.compare("long", 1, List.of(1), List.of(1, 2));

    assertThat(findings.faults()).hasSize(3).noneMatch(fault -> fault.contains("same"));
  }

  @Test
  void warmUpAndSawTeethLevelOffButALeakDoesNot() {
    assertThat(levelsOff(i -> Math.min(i * 5, 80))).isTrue();
    assertThat(levelsOff(i -> 40 + 10 * (i % 4))).isTrue();
    assertThat(levelsOff(i -> 40 + i)).isFalse();
  }

  private static boolean levelsOff(IntToDoubleFunction heapAtSample) {
    return Resource.HEAP
        .trend(IntStream.range(0, 60).mapToDouble(heapAtSample).boxed().toList())
        .levelsOff();
  }
}
