package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The ten heaviest matches with a rare tag, among entries that all have a common one. */
final class TagWork implements Workload.Factory {
  private static final String RARE = "rare";
  private static final int ONE_IN = 10_000;
  private static final TagFilter FILTER = new TagFilter(List.of(RARE), List.of());

  /** About as many as there are countries. They give a summary of tags something to confuse. */
  private static final List<String> COMMON =
      IntStream.range(0, 200).mapToObj(i -> "t" + i).toList();

  private final Corpus corpus;
  private final Corpus tagged;
  private final Engine engine;
  private final String[] prefixes;

  TagWork(Stage stage) throws IOException {
    corpus = stage.corpus();
    tagged = corpus.sample(Math.max(1, Math.round((float) corpus.size() / ONE_IN)));
    Set<String> rare = tagged.terms().collect(Collectors.toSet());
    engine = stage.keep(Engine.loaded(corpus.size(), i -> entry(i, rare), Engine.EXACT));
    prefixes = Queries.prefixes(corpus);
  }

  private Entry entry(int i, Set<String> rare) {
    String term = corpus.term(i);
    String common = COMMON.get(Math.floorMod(term.hashCode(), COMMON.size()));
    List<String> tags = rare.contains(term) ? List.of(common, RARE) : List.of(common);
    return new Entry(term, "", corpus.weight(i), ByteString.EMPTY, tags, List.of());
  }

  @Override
  public Workload prepare(EngineSide side) {
    if (side == EngineSide.NO_TAG) {
      TopTenWork.check(engine, corpus, Folding.EXACT, prefixes);
      return Workload.rotating(prefixes, engine::topTen);
    }
    Agreement.exactTopTen(
        "prefixd", tagged, Folding.EXACT, prefixes, prefix -> Engine.hits(filtered(prefix)));
    return Workload.rotating(prefixes, this::filtered);
  }

  private List<Suggestion> filtered(String prefix) {
    return engine.suggest(new SuggestQuery(Match.prefix(prefix), FILTER, Agreement.TOP, 0, false));
  }
}
