package dev.prefixd.bench.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prefixd.bench.corpus.QuerySet.Query;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ScoresTest {
  private static final Query QUERY = new Query("q", Set.of("a"), Map.of("a", 2.0, "b", 1.0));

  @Test
  void aSuccessIsARightIdAmongTheFirstFive() {
    assertThat(Scores.successAt5(QUERY, List.of("1", "2", "3", "4", "a"))).isEqualTo(1);
    assertThat(Scores.successAt5(QUERY, List.of("b", "2", "3", "4", "5", "a"))).isZero();
  }

  @Test
  void gainsAreDiscountedByRankAndSetBesideTheBestOrder() {
    assertThat(Scores.ndcgAt10(QUERY, List.of("a", "b"))).isEqualTo(1);
    // (1 + 2 / 2) / (2 + 1 / log2(3))
    assertThat(Scores.ndcgAt10(QUERY, List.of("b", "x", "a"))).isCloseTo(0.7602, within(1e-4));
    assertThat(Scores.ndcgAt10(QUERY, List.of())).isZero();
  }

  @Test
  void anUnfinishedQueryLacksTwoCodePointsAndEndsInNoSpace() {
    assertThat(Scores.unfinished("sharp pc")).isEqualTo("sharp");
    assertThat(Scores.unfinished("ab😀😀")).isEqualTo("ab");
    assertThat(Scores.unfinished("a")).isEmpty();
  }
}
