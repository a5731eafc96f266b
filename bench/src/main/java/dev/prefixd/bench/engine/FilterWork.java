package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The filters that are slow in an exact or folded index, which reads each entry that they reject.
 */
final class FilterWork {
  private static final int MAX_ENTRIES = 200_000;
  private static final int ALL_THREE_ONE_IN = 1000;
  private static final int HEAVIEST_ONE_IN = 20;
  private static final List<String> THREE = List.of("red", "cotton", "xl");
  private static final String SOLD_OUT = "sold-out";

  private final Corpus corpus;
  private final Engine engine;
  private final String[] prefixes;

  FilterWork(Fork fork) throws IOException {
    corpus = fork.corpus().sample(MAX_ENTRIES).heaviestFirst();
    engine = fork.keep(Engine.loaded(corpus.size(), this::entry, Engine.EXACT));
    prefixes = Queries.prefixes(corpus, 4);
  }

  private Entry entry(int i) {
    return new Entry(corpus.term(i), "", corpus.weight(i), ByteString.EMPTY, tags(i), List.of());
  }

  /** Each entry has two of {@link #THREE}, and few have all. */
  private List<String> tags(int rank) {
    List<String> tags = new ArrayList<>(THREE);
    if (rank % ALL_THREE_ONE_IN != ALL_THREE_ONE_IN - 1) {
      tags.remove(THREE.get(rank % THREE.size()));
    }
    if (rank < corpus.size() / HEAVIEST_ONE_IN) {
      tags.add(SOLD_OUT);
    }
    return tags;
  }

  Workload prepare(EngineSide side) {
    TagFilter filter =
        switch (side) {
          case THREE_TAGS -> new TagFilter(THREE, List.of());
          case NOT_THE_HEAVIEST -> new TagFilter(List.of(), List.of(), List.of(SOLD_OUT));
          default -> TagFilter.NONE;
        };
    Function<String, List<Suggestion>> ask =
        prefix ->
            engine.suggest(new SuggestQuery(Match.prefix(prefix), filter, Agreement.TOP, 0, false));
    Corpus passing = corpus.at(i -> filter.passes(tags(i)));
    Agreement.exactTopTen("prefixd", passing, Folding.EXACT, prefixes, ask.andThen(Engine::hits));
    return Workload.rotating(prefixes, ask::apply);
  }
}
