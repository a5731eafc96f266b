package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.apache.lucene.search.suggest.analyzing.FuzzySuggester;

/** The ten best matches of a prefix with a typo. */
final class TypoWork {
  private static final int CHECKED_QUERIES = 100;

  private final Corpus corpus;
  private final Engine engine;
  private final String[] typos;

  TypoWork(Fork fork) throws IOException {
    corpus =
        LuceneSuggesters.representable(
            fork.corpusWithout(
                LuceneSuggesters::hasReservedCharacter,
                "FuzzySuggester reserves U+0000, U+001E and U+001F"));
    engine = fork.keep(Engine.loaded(corpus));
    typos = Queries.typos(corpus);
  }

  Workload prepare(EngineSide side) throws IOException {
    return side == EngineSide.ONE_EDIT
        ? Workload.rotating(typos, typo -> engine.suggest(query(typo)))
        : lucene();
  }

  private Workload lucene() throws IOException {
    FuzzySuggester suggester = LuceneSuggesters.fuzzy(corpus);
    for (String typo : Agreement.sample(typos).stream().limit(CHECKED_QUERIES).toList()) {
      check(engine, query(typo), LuceneSuggesters.topTen(suggester, typo));
    }
    return Workload.rotating(typos, typo -> LuceneSuggesters.topTen(suggester, typo));
  }

  /**
   * Lucene ranks by weight alone, where prefixd puts fewer edits first. So both answers are held
   * against the list of all matches: ours must be its head, and Lucene's its heaviest.
   */
  static void check(Engine engine, SuggestQuery query, List<LookupResult> lucene) {
    String text = query.match().text();
    List<Hit> all = Engine.hits(engine.suggestAll(query));
    Agreement.same(
        "prefixd",
        text,
        all.stream().limit(Agreement.TOP).toList(),
        Engine.hits(engine.suggest(query)));
    List<Hit> heaviest =
        all.stream()
            .sorted(Comparator.comparingDouble(Hit::weight).reversed())
            .limit(Agreement.TOP)
            .toList();
    Agreement.sameButForTies(
        "Lucene", text, heaviest, LuceneSuggesters.hits(lucene), all::contains);
  }

  private static SuggestQuery query(String typo) {
    return new SuggestQuery(Match.prefix(typo), TagFilter.NONE, Agreement.TOP, 1, false);
  }
}
