package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.QuerySet.Query;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** How answers are scored. An unjudged id is a wrong one. */
final class Scores {
  private Scores() {}

  static double successAt5(Query query, List<String> ids) {
    return ids.stream().limit(Attempt.SHOWN).anyMatch(query.good()::contains) ? 1 : 0;
  }

  static double ndcgAt10(Query query, List<String> ids) {
    double ideal =
        discounted(query.gains().values().stream().sorted(Comparator.reverseOrder()).toList());
    double found = discounted(ids.stream().map(id -> query.gains().getOrDefault(id, 0.0)).toList());
    return ideal == 0 ? 0 : found / ideal;
  }

  private static double discounted(List<Double> gains) {
    return IntStream.range(0, Math.min(Agreement.TOP, gains.size()))
        .mapToDouble(rank -> gains.get(rank) * Math.log(2) / Math.log(rank + 2))
        .sum();
  }

  /** The percentage of the items that pass a test, or NaN if there is none. */
  static <T> double percent(List<T> items, Predicate<T> test) {
    return 100.0 * items.stream().filter(test).count() / items.size();
  }

  /** The text without its last two characters, as it stood a moment before it was whole. */
  static String unfinished(String text) {
    int kept = Math.max(0, text.codePointCount(0, text.length()) - 2);
    return text.substring(0, text.offsetByCodePoints(0, kept)).stripTrailing();
  }
}
