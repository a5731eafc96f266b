package dev.prefixd.bench.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.EnumSet;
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
  void eachHistoryChangesTheIndexAndSaysWhatItHolds() throws IOException {
    for (History history : EnumSet.complementOf(EnumSet.of(History.FRESH))) {
      try (Engine engine = Engine.loaded(NUMBERS, Engine.EXACT)) {
        Corpus contents = history.apply(engine, NUMBERS.heaviestFirst());
        assertThat(engine.stats().entries()).as(history.label).isEqualTo(contents.size());
        TopTenWork.check(engine, contents, Folding.EXACT, PREFIXES);
        assertThatThrownBy(() -> TopTenWork.check(engine, NUMBERS, Folding.EXACT, PREFIXES))
            .as(history.label)
            .isInstanceOf(BenchException.class);
      }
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
