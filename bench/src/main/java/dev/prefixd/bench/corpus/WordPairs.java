package dev.prefixd.bench.corpus;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Up to two billion distinct phrases of two words, with Zipf weights. Each is computed from its
 * rank.
 */
public final class WordPairs implements Terms {
  private static final int WORDS = 50_000;
  private static final long PAIRS = (long) WORDS * WORDS;

  /** Shares no factor with {@link #PAIRS}, so its multiples reach each pair once. */
  private static final long STEP = 1_545_084_971;

  /** How many of the heaviest entries the check of answers scans. */
  private static final int SCANNED = 1_000_000;

  private final Corpus vocabulary;
  private final int size;

  private WordPairs(Corpus vocabulary, int size) {
    this.vocabulary = vocabulary;
    this.size = size;
  }

  public static WordPairs of(int size) throws IOException {
    return new WordPairs(Corpora.vocabulary().range(0, WORDS), size);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String term(int rank) {
    long pair = rank * STEP % PAIRS;
    return vocabulary.term((int) (pair / WORDS)) + " " + vocabulary.term((int) (pair % WORDS));
  }

  @Override
  public double weight(int rank) {
    return Zipf.weight(rank, size);
  }

  /** The same at every size: a word drawn uniformly, cut to 1 to 4 letters. */
  public String[] prefixes() {
    return Queries.prefixes(vocabulary, 4);
  }

  /**
   * Checks top 10s against a scan of the heaviest entries and the clicked ones. That settles an
   * answer down to the weight of the first entry that was not scanned.
   *
   * @param clicks how often each rank has gained 1
   */
  public void check(Map<Integer, Integer> clicks, Function<String, List<Hit>> suggest) {
    int[] ranks =
        IntStream.concat(
                IntStream.range(0, Math.min(size, SCANNED)),
                clicks.keySet().stream()
                    .mapToInt(Integer::intValue)
                    .filter(rank -> rank >= SCANNED))
            .toArray();
    Corpus scanned =
        new Corpus(
            "pairs",
            Arrays.stream(ranks).mapToObj(this::term).toArray(String[]::new),
            Arrays.stream(ranks)
                .mapToDouble(rank -> weight(rank) + clicks.getOrDefault(rank, 0))
                .toArray());
    double unsettled = size > SCANNED ? weight(SCANNED) : 0;
    List<String> checked = Agreement.sample(prefixes());
    BruteForce model = BruteForce.ranked(scanned, UnaryOperator.identity(), checked, Agreement.TOP);
    for (String prefix : checked) {
      Agreement.same(
          "prefixd",
          prefix,
          model.answer(prefix).stream().filter(hit -> hit.weight() > unsettled).toList(),
          suggest.apply(prefix).stream().filter(hit -> hit.weight() > unsettled).toList());
    }
  }
}
