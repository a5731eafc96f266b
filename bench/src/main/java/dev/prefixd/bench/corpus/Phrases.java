package dev.prefixd.bench.corpus;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A million phrases of two to five words, each word drawn as often as people say it. */
public final class Phrases {
  private static final int COUNT = 1_000_000;
  private static final int MIN_WORDS = 2;
  private static final int MAX_WORDS = 5;
  private static final long SEED = 6;

  // Words that are drawn independently meet often if they are common. These are kept apart: a
  // phrase with words that start with one of each list is let through once in a thousand times.
  private static final List<String> SOME = List.of("you", "and", "what");
  private static final List<String> OTHERS = List.of("the", "that", "this");
  private static final int TOGETHER_ONE_IN = 1000;

  private Phrases() {}

  /** The weights fall in the order of drawing, so a likely phrase tends to be a heavy one. */
  static Map<String, Double> generate(Corpus vocabulary) {
    double[] runningCounts =
        IntStream.range(0, vocabulary.size()).mapToDouble(vocabulary::weight).toArray();
    Arrays.parallelPrefix(runningCounts, Double::sum);
    SplittableRandom random = new SplittableRandom(SEED);
    Map<String, Double> phrases = new LinkedHashMap<>();
    while (phrases.size() < COUNT) {
      List<String> words =
          random
              .doubles(0, runningCounts[runningCounts.length - 1])
              .mapToObj(point -> vocabulary.term(firstAbove(runningCounts, point)))
              .distinct()
              .limit(random.nextInt(MIN_WORDS, MAX_WORDS + 1))
              .toList();
      if (!(hasAny(words, SOME) && hasAny(words, OTHERS)) || random.nextInt(TOGETHER_ONE_IN) == 0) {
        phrases.putIfAbsent(String.join(" ", words), (double) Zipf.weight(phrases.size(), COUNT));
      }
    }
    return phrases;
  }

  /** The position of the first number that is above a point. */
  public static int firstAbove(double[] rising, double point) {
    int found = Arrays.binarySearch(rising, point);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private static boolean hasAny(List<String> words, List<String> starts) {
    return words.stream().anyMatch(word -> starts.stream().anyMatch(word::startsWith));
  }

  /** Queries of two common words that few phrases have both of. */
  public static String[] seldomTogether() {
    return SOME.stream()
        .flatMap(
            one ->
                OTHERS.stream().flatMap(other -> Stream.of(one + " " + other, other + " " + one)))
        .toArray(String[]::new);
  }
}
