package dev.prefixd.bench.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.junit.jupiter.api.Test;

class WorkloadsTest {
  private static final String[] PREFIXES = {"", "1", "23", "456"};
  private static final Corpus NUMBERS =
      Corpus.of(
          "numbers",
          IntStream.range(0, 2000)
              .boxed()
              .collect(Collectors.toMap(String::valueOf, i -> (double) (i % 97))));

  @Test
  void theCheckOfTopTensSeesAClick() throws IOException {
    try (Engine engine = Engine.loaded(NUMBERS)) {
      TopTenWork.check(engine.view(), NUMBERS, PREFIXES);
      engine.increment(new EntryKey("456", ""), 1);
      assertThatThrownBy(() -> TopTenWork.check(engine.view(), NUMBERS, PREFIXES))
          .isInstanceOf(BenchException.class);
    }
  }

  @Test
  void luceneMayRankTyposByWeightAloneButMustFindThem() throws IOException {
    SuggestQuery query = new SuggestQuery(Match.prefix("cart"), TagFilter.NONE, 10, 1, false);
    LookupResult exact = new LookupResult("cart", 1);
    LookupResult heavy = new LookupResult("dart", 9);
    Corpus corpus = Corpus.of("c", Map.of("cart", 1.0, "dart", 9.0, "dirt", 5.0));
    try (Engine engine = Engine.loaded(corpus)) {
      TypoWork.check(engine, query, List.of(heavy, exact));
      assertThatThrownBy(() -> TypoWork.check(engine, query, List.of(exact)))
          .isInstanceOf(BenchException.class);
    }
  }
}
