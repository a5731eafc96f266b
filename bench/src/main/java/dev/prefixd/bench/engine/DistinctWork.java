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
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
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
  private final Map<Way, Engine> engines = new EnumMap<>(Way.class);

  /** How an entry is found. */
  private enum Way {
    LATER_WORD("by a later word", Engine.EXACT_WORDS),
    ALIAS("by an alias", Engine.EXACT),
    WORD_INDEX("in a word index", new IndexOptions(Matching.WORDS, Infix.NONE));

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // Its list of synonyms is immutable.
    final IndexOptions options;

    Way(String label, IndexOptions options) {
      this.label = label;
      this.options = options;
    }
  }

  DistinctWork(Fork fork) throws IOException {
    this.fork = fork;
    words =
        fork.corpusWithout(
                term -> !term.chars().allMatch(letter -> letter >= 'a' && letter <= 'z'),
                "The rows with distinct need words of the letters a to z")
            .sample(TERMS);
    int entries = words.size() * Math.min(MAX_IDS, 1 + fork.corpus().size() / words.size());
    // No two weights are equal, so the order of ties plays no part.
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, entries).boxed().toList());
    Collections.shuffle(shuffled, new Random(SEED));
    weights = shuffled.stream().mapToInt(Integer::intValue).toArray();
    prefixes = Queries.prefixes(words, 4);
  }

  Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case DISTINCT_WORD, ALL_IDS_WORD -> prepare(Way.LATER_WORD, side == EngineSide.DISTINCT_WORD);
      case DISTINCT_ALIAS, ALL_IDS_ALIAS -> prepare(Way.ALIAS, side == EngineSide.DISTINCT_ALIAS);
      default -> prepare(Way.WORD_INDEX, side == EngineSide.DISTINCT_WORD_INDEX);
    };
  }

  private Workload prepare(Way way, boolean distinct) throws IOException {
    boolean byAlias = way == Way.ALIAS;
    Engine engine = engine(way);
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

  private Engine engine(Way way) throws IOException {
    Engine engine = engines.get(way);
    if (engine == null) {
      IntFunction<Entry> entries = i -> entry(i, way == Way.ALIAS);
      engine = fork.keep(Engine.loaded(weights.length, entries, way.options));
      SteadyWrites.start(fork, way.label, engine, weights.length, entries);
      engines.put(way, engine);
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
