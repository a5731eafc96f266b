package dev.prefixd.bench.corpus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgreementTest {
  /** Weights 5, 5, and then eight times 1. */
  private static final List<Hit> TEN =
      IntStream.range(0, 10).mapToObj(i -> new Hit("a" + i, i < 2 ? 5 : 1)).toList();

  @Test
  void aPeerMayOrderAndCutTiesItsOwnWay() {
    List<Hit> answer = with(9, new Hit("another", 1));
    answer.add(0, answer.remove(1));
    assertThatCode(() -> butForTies(TEN, answer)).doesNotThrowAnyException();
  }

  @Test
  void anyOtherDifferenceFails() {
    for (List<Hit> wrong :
        List.of(
            TEN.subList(0, 9),
            with(0, new Hit("another", 5)),
            with(9, new Hit("a9", 0)),
            with(9, new Hit("b", 1)),
            with(9, TEN.get(8)))) {
      assertThatThrownBy(() -> butForTies(TEN, wrong))
          .isInstanceOf(BenchException.class)
          .hasMessageContaining("peer disagrees on \"a\"");
    }
  }

  @Test
  void aShortAnswerHasNoCutToExcuseIt() {
    assertThatThrownBy(() -> butForTies(List.of(new Hit("ab", 1)), List.of(new Hit("ac", 1))))
        .isInstanceOf(BenchException.class);
  }

  @Test
  void aPeerWithItsOwnRankingMustStillFillTheListWithMatches() {
    List<Hit> two = TEN.subList(0, 2);
    Agreement.sameButForRanking("peer", "a", two, List.of("a7", "a0"), t -> t.startsWith("a"));
    for (List<String> wrong : List.of(List.of("a0"), List.of("a0", "a0"), List.of("a0", "b"))) {
      assertThatThrownBy(
              () -> Agreement.sameButForRanking("peer", "a", two, wrong, t -> t.startsWith("a")))
          .isInstanceOf(BenchException.class);
    }
  }

  @Test
  void prefixdMustGetEvenTheOrderOfTiesRight() {
    Corpus corpus = Corpus.of("c", Map.of("Tea", 1.0, "tea pot", 1.0, "teapot", 9.0));
    String[] prefixes = {"TEA "};
    Hit tea = new Hit("Tea", 1);
    Hit pot = new Hit("tea pot", 1);
    Agreement.exactTopTen("prefixd", corpus, Folding.FOLDED, prefixes, p -> List.of(tea, pot));
    assertThatThrownBy(
            () ->
                Agreement.exactTopTen(
                    "prefixd", corpus, Folding.FOLDED, prefixes, p -> List.of(pot, tea)))
        .isInstanceOf(BenchException.class);
  }

  @Test
  void aFoldedKeySortsBeforeItsExtensionByAControlCharacter() {
    Corpus corpus = Corpus.of("c", Map.of("b\0", 1.0, "B", 1.0));
    assertThat(BruteForce.ranked(corpus, Folding.FOLDED, List.of("b"), 2).answer("b"))
        .extracting(Hit::term)
        .containsExactly("B", "b\0");
  }

  @Test
  void theScanRanksByWeightAndSortsByCodePoint() {
    Corpus corpus = Corpus.of("c", Map.of("a😀", 2.0, "aﬁ", 2.0, "ab", 3.0, "a", 1.0, "b", 9.0));
    assertThat(BruteForce.ranked(corpus, UnaryOperator.identity(), List.of("a"), 2).answer("a"))
        .extracting(Hit::term)
        .containsExactly("ab", "aﬁ");
    assertThat(BruteForce.sorted(corpus, List.of("a"), 9).answer("a"))
        .extracting(Hit::term)
        .containsExactly("a", "ab", "aﬁ", "a😀");
  }

  private static void butForTies(List<Hit> expected, List<Hit> actual) {
    Agreement.sameButForTies("peer", "a", expected, actual, hit -> hit.term().startsWith("a"));
  }

  private static List<Hit> with(int position, Hit hit) {
    List<Hit> hits = new ArrayList<>(TEN);
    hits.set(position, hit);
    return hits;
  }
}
