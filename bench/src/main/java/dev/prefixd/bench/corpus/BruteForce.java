package dev.prefixd.bench.corpus;

import dev.prefixd.server.text.Folding;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The right answers to some prefixes, from one scan of the whole corpus. */
public final class BruteForce {
  private static final Comparator<String> BY_CODE_POINT = BruteForce::compareCodePoints;
  private static final Comparator<Match> ENTRY_ORDER =
      Comparator.comparing(Match::key, BY_CODE_POINT).thenComparing(Match::term, BY_CODE_POINT);
  private static final Comparator<Match> RANK_ORDER =
      Comparator.comparingDouble(Match::weight).reversed().thenComparing(ENTRY_ORDER);

  private record Match(String key, String term, double weight) {}

  /** Holds every prefix of every query's key, so that a miss ends the search for a term. */
  private final Map<String, TreeSet<Match>> answers = new HashMap<>();

  private BruteForce(
      Corpus corpus,
      UnaryOperator<String> keyOf,
      Function<String, List<String>> matchedTexts,
      List<String> prefixKeys,
      Comparator<Match> order,
      int limit) {
    for (String prefix : prefixKeys) {
      for (int end = 0; end <= prefix.length(); end++) {
        answers.computeIfAbsent(prefix.substring(0, end), absent -> new TreeSet<>(order));
      }
    }
    for (int i = 0; i < corpus.size(); i++) {
      Match match = new Match(keyOf.apply(corpus.term(i)), corpus.term(i), corpus.weight(i));
      for (String text : matchedTexts.apply(match.key())) {
        offer(match, text, order, limit);
      }
    }
  }

  private void offer(Match match, String text, Comparator<Match> order, int limit) {
    for (int end = 0; end <= text.length(); end++) {
      TreeSet<Match> kept = answers.get(text.substring(0, end));
      if (kept == null) {
        return;
      }
      if (kept.size() < limit) {
        kept.add(match);
      } else if (order.compare(match, kept.last()) < 0 && kept.add(match)) {
        kept.pollLast();
      }
    }
  }

  /** Finds the heaviest matches, ties in entry order. */
  public static BruteForce ranked(
      Corpus corpus, UnaryOperator<String> keyOf, List<String> prefixKeys, int limit) {
    return new BruteForce(corpus, keyOf, List::of, prefixKeys, RANK_ORDER, limit);
  }

  /** The same, by an index's own rules: if it folds, a closing space matches the end of a key. */
  static BruteForce ranked(Corpus corpus, Folding folding, List<String> prefixKeys, int limit) {
    String keyEnding = folding == Folding.FOLDED ? " " : "";
    return new BruteForce(
        corpus, folding::key, key -> List.of(key + keyEnding), prefixKeys, RANK_ORDER, limit);
  }

  /** Finds the first matches in code point order. */
  public static BruteForce sorted(Corpus corpus, List<String> prefixes, int limit) {
    return new BruteForce(corpus, UnaryOperator.identity(), List::of, prefixes, ENTRY_ORDER, limit);
  }

  /** The answer to one of the prefixes that were given. */
  public List<Hit> answer(String prefixKey) {
    return Objects.requireNonNull(answers.get(prefixKey), prefixKey).stream()
        .map(match -> new Hit(match.term(), match.weight()))
        .toList();
  }

  /** The rank order of an exact index, for entries that match equally well. */
  public static Comparator<Hit> heaviestFirst() {
    return Comparator.comparingDouble(Hit::weight)
        .reversed()
        .thenComparing(Hit::term, BY_CODE_POINT);
  }

  private static int compareCodePoints(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}
