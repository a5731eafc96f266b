package dev.prefixd.bench.corpus;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.text.Folding;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** The checks that come before any timing, because the speed of a wrong answer means nothing. */
public final class Agreement {
  /** How many suggestions every benchmark asks for. */
  public static final int TOP = 10;

  private static final int CHECKED_QUERIES = 1000;
  private static final int SHOWN_CHARS = 600;

  private Agreement() {}

  /** The queries whose answers are checked. */
  public static List<String> sample(String[] queries) {
    return Arrays.stream(queries).distinct().limit(CHECKED_QUERIES).toList();
  }

  /** Checks prefixd's suggestions against a scan of the corpus, down to the order of ties. */
  public static void exactTopTen(
      String who,
      Corpus corpus,
      Folding folding,
      String[] prefixes,
      Function<String, List<Hit>> suggest) {
    List<String> checked = sample(prefixes);
    BruteForce model =
        BruteForce.ranked(corpus, folding, checked.stream().map(folding::prefixKey).toList(), TOP);
    for (String prefix : checked) {
      same(who, prefix, model.answer(folding.prefixKey(prefix)), suggest.apply(prefix));
    }
  }

  public static <T> void same(String who, String query, T expected, T actual) {
    if (!expected.equals(actual)) {
      throw disagreement(who, query, expected, actual);
    }
  }

  /**
   * Allows a peer its own order among equal weights, and so its own choice among those that tie for
   * the last place.
   *
   * @param isMatch whether a hit is an entry that matches the query
   */
  public static void sameButForTies(
      String who, String query, List<Hit> expected, List<Hit> actual, Predicate<Hit> isMatch) {
    Set<Hit> given = new HashSet<>(actual);
    boolean agrees =
        weights(expected).equals(weights(actual))
            && given.size() == actual.size()
            && actual.stream().allMatch(isMatch)
            && expected.stream()
                .filter(
                    hit -> expected.size() < TOP || hit.weight() > expected.get(TOP - 1).weight())
                .allMatch(given::contains);
    if (!agrees) {
      throw disagreement(who, query, expected, actual);
    }
  }

  /** For a peer that ranks by a formula of its own: as many distinct terms, and each a match. */
  public static void sameButForRanking(
      String who,
      String query,
      List<Hit> expected,
      List<String> actual,
      Predicate<String> isMatch) {
    if (actual.size() != expected.size()
        || new HashSet<>(actual).size() != actual.size()
        || !actual.stream().allMatch(isMatch)) {
      throw disagreement(who, query, expected, actual);
    }
  }

  private static List<Double> weights(List<Hit> hits) {
    return hits.stream().map(Hit::weight).toList();
  }

  private static BenchException disagreement(
      String who, String query, Object expected, Object actual) {
    return new BenchException(
        "%s disagrees on \"%s\"\n  expected: %s\n  answered: %s"
            .formatted(who, query, abridged(expected), abridged(actual)));
  }

  private static String abridged(Object answer) {
    String text = String.valueOf(answer);
    return text.length() <= SHOWN_CHARS ? text : text.substring(0, SHOWN_CHARS) + "...";
  }
}
