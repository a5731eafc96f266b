package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Zipf;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What has been done to an index since it was loaded. The changes aim at its heaviest entries. */
public enum History {
  FRESH("fresh"),
  INCREMENTED("heaviest 5% incremented"),
  DELETED("heaviest 5% deleted"),
  ZEROED("heaviest 5% set to 0"),
  CLICKED("Zipf clicks"),
  PREFIX_DELETED("hot prefix deleted");

  private static final int HEAVIEST_ONE_IN = 20;
  private static final int ENTRIES_PER_CLICK = 4;
  private static final int HOT_PREFIX_LENGTH = 2;
  private static final long SEED = 3;

  final String label;

  History(String label) {
    this.label = label;
  }

  /**
   * Makes the changes, and returns what the index must hold afterwards.
   *
   * @param ranked what it holds now, heaviest first
   */
  public Corpus apply(Engine engine, Corpus ranked) throws IOException {
    int heaviest = ranked.size() / HEAVIEST_ONE_IN;
    return switch (this) {
      case FRESH -> ranked;
      case INCREMENTED -> increment(engine, ranked, heaviest, i -> 1);
      case ZEROED -> increment(engine, ranked, heaviest, i -> -ranked.weight(i));
      case DELETED -> delete(engine, ranked, heaviest);
      case CLICKED -> click(engine, ranked);
      case PREFIX_DELETED -> deleteHotPrefix(engine, ranked);
    };
  }

  private static Corpus increment(
      Engine engine, Corpus ranked, int count, IntToDoubleFunction delta) throws IOException {
    for (int i = 0; i < count; i++) {
      engine.increment(ranked.term(i), delta.applyAsDouble(i));
    }
    return ranked.withWeights(i -> ranked.weight(i) + (i < count ? delta.applyAsDouble(i) : 0));
  }

  private static Corpus delete(Engine engine, Corpus ranked, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      engine.delete(ranked.term(i));
    }
    return ranked.range(count, ranked.size());
  }

  private static Corpus click(Engine engine, Corpus ranked) throws IOException {
    double[] weights = IntStream.range(0, ranked.size()).mapToDouble(ranked::weight).toArray();
    SplittableRandom random = new SplittableRandom(SEED);
    for (int click = 0; click < ranked.size() / ENTRIES_PER_CLICK; click++) {
      int rank = Zipf.rank(ranked.size(), random);
      engine.increment(ranked.term(rank), 1);
      weights[rank]++;
    }
    return ranked.withWeights(i -> weights[i]);
  }

  /** The hot prefix is the pair of first letters whose entries weigh most in all. */
  private static Corpus deleteHotPrefix(Engine engine, Corpus ranked) throws IOException {
    Map<String, Double> totals = new TreeMap<>();
    for (int i = 0; i < ranked.size(); i++) {
      String term = ranked.term(i);
      if (term.codePointCount(0, term.length()) >= HOT_PREFIX_LENGTH) {
        totals.merge(
            term.substring(0, term.offsetByCodePoints(0, HOT_PREFIX_LENGTH)),
            ranked.weight(i),
            Double::sum);
      }
    }
    String hot =
        totals.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(ranked.term(0));
    engine.deletePrefix(hot);
    return ranked.without(term -> term.startsWith(hot));
  }
}
