package dev.prefixd.bench.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.junit.jupiter.api.Test;

class WorkloadsTest {
  @Test
  void theFullDeltaHoldsTheCorpusAndIsOneChangeShortOfACompaction() throws IOException {
    int threshold = CompactionPolicy.forHeap().minChanges();
    Corpus corpus =
        Corpus.of(
            "numbers",
            IntStream.range(0, threshold + 100)
                .boxed()
                .collect(Collectors.toMap(String::valueOf, i -> (double) (i % 97))));
    try (Engine engine = FullDelta.over(corpus)) {
      assertThat(engine.stats().entries()).isEqualTo(corpus.size());
      assertThat(engine.stats().pendingChanges()).isEqualTo(threshold - 1);
      TopTenWork.check(engine, corpus, Folding.EXACT, new String[] {"", "1", "23", "456"});

      engine.put("the last straw", 1);
      engine.awaitCompactions();
      assertThat(engine.stats().pendingChanges()).isZero();
    }
  }

  @Test
  void luceneMayRankTyposByWeightAloneButMustFindThem() throws IOException {
    SuggestQuery query = new SuggestQuery(Match.prefix("cart"), TagFilter.NONE, 10, 1, false);
    LookupResult exact = new LookupResult("cart", 1);
    LookupResult heavy = new LookupResult("dart", 9);
    Corpus corpus = Corpus.of("c", Map.of("cart", 1.0, "dart", 9.0, "dirt", 5.0));
    try (Engine engine = Engine.loaded(corpus, Engine.EXACT)) {
      TypoWork.check(engine, query, List.of(heavy, exact));
      assertThatThrownBy(() -> TypoWork.check(engine, query, List.of(exact)))
          .isInstanceOf(BenchException.class);
    }
  }
}
