package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The ten heaviest terms, where each has thousands of ids and matches by a later word or alias. */
final class DistinctWork {
  private static final int TERMS = 200;
  private static final int MAX_IDS = 2000;
  private static final long SEED = 5;

  private final Fork fork;

  /** What is typed. Word i is the later word, or the alias, of term i. */
  private final Corpus words;

  private final int[] weights;
  private final String[] prefixes;
  private final Map<Boolean, Engine> engines = new HashMap<>();

  DistinctWork(Fork fork) throws IOException {
    this.fork = fork;
    words =
        fork.corpusWithout(
                term -> !term.codePoints().allMatch(Character::isLetter),
                "The rows with distinct need plain words")
            .sample(TERMS);
    int entries = words.size() * Math.min(MAX_IDS, 1 + fork.corpus().size() / words.size());
    // No two weights are equal, so the order of ties plays no part.
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, entries).boxed().toList());
    Collections.shuffle(shuffled, new Random(SEED));
    weights = shuffled.stream().mapToInt(Integer::intValue).toArray();
    prefixes = Queries.prefixes(words, 4);
  }

  Workload prepare(EngineSide side) throws IOException {
    boolean byAlias = side == EngineSide.DISTINCT_ALIAS || side == EngineSide.ALL_IDS_ALIAS;
    boolean distinct = side == EngineSide.DISTINCT_ALIAS || side == EngineSide.DISTINCT_WORD;
    Engine engine = engine(byAlias);
    Function<String, List<Suggestion>> ask =
        prefix ->
            engine.suggest(
                new SuggestQuery(Match.prefix(prefix), TagFilter.NONE, Agreement.TOP, 0, distinct));
    for (String prefix : Agreement.sample(prefixes)) {
      Agreement.same(
          "prefixd", prefix, expected(prefix, byAlias, distinct), Engine.hits(ask.apply(prefix)));
    }
    return Workload.rotating(prefixes, ask::apply);
  }

  private Engine engine(boolean byAlias) throws IOException {
    Engine engine = engines.get(byAlias);
    if (engine == null) {
      IntFunction<Entry> entries = i -> entry(i, byAlias);
      engine =
          fork.keep(
              Engine.loaded(weights.length, entries, byAlias ? Engine.EXACT : Engine.EXACT_WORDS));
      SteadyWrites.start(
          fork, byAlias ? "by an alias" : "by a later word", engine, weights.length, entries);
      engines.put(byAlias, engine);
    }
    return engine;
  }

  /** A term starts with a number, which no query does. */
  private Entry entry(int i, boolean byAlias) {
    int term = i % words.size();
    String word = words.term(term);
    return new Entry(
        byAlias ? Integer.toString(term) : term + " " + word,
        "id" + i,
        weights[i],
        ByteString.EMPTY,
        List.of(),
        byAlias ? List.of(word) : List.of());
  }

  private List<Hit> expected(String prefix, boolean byAlias, boolean distinct) {
    return IntStream.range(0, words.size())
        .filter(term -> words.term(term).startsWith(prefix))
        .boxed()
        .flatMap(
            term ->
                IntStream.iterate(term, i -> i < weights.length, i -> i + words.size())
                    .boxed()
                    .sorted(Comparator.comparingInt(i -> -weights[i]))
                    .limit(distinct ? 1 : Agreement.TOP))
        .map(i -> Engine.hit(entry(i, byAlias)))
        .sorted(BruteForce.heaviestFirst())
        .limit(Agreement.TOP)
        .toList();
  }
}
