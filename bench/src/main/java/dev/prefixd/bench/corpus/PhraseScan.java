package dev.prefixd.bench.corpus;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import com.google.common.primitives.Booleans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Checks answers to typed words against a scan of phrases that hold only a to z and spaces. */
public final class PhraseScan {
  /** A scan takes milliseconds, so fewer queries are checked than for prefixes. */
  private static final int CHECKED_QUERIES = 50;

  private static final Splitter WORDS = Splitter.on(' ');

  private final Corpus phrases;
  private final List<String> vocabulary = new ArrayList<>();

  /** For each phrase, the places of its words in the vocabulary. */
  private final int[][] words;

  public PhraseScan(Corpus phrases) {
    this.phrases = phrases;
    Map<String, Integer> places = new LinkedHashMap<>();
    words =
        phrases
            .terms()
            .map(
                term ->
                    WORDS.splitToStream(term).mapToInt(word -> numbered(word, places)).toArray())
            .toArray(int[][]::new);
    vocabulary.addAll(places.keySet());
  }

  private static int numbered(String word, Map<String, Integer> places) {
    return places.computeIfAbsent(word, absent -> places.size());
  }

  /** The queries whose answers are checked. */
  public static List<String> sample(String[] queries) {
    return Agreement.sample(queries).stream().limit(CHECKED_QUERIES).toList();
  }

  /**
   * Checks a word index's top 10. The scan knows only plain matches, and they must be exactly
   * right. A loose match is let pass where it could rank: if it is exact, or after all plain ones.
   */
  public void checkWordIndex(String typed, List<Hit> answer) {
    List<boolean[]> fits =
        WORDS.splitToStream(typed).map(start -> fits(word -> word.startsWith(start))).toList();
    Set<Hit> plain = matches(phrase -> hasPlaceForEach(phrase, fits, 0, 0));
    List<Hit> loose = answer.stream().filter(hit -> !plain.contains(hit)).toList();
    String letters = typed.replace(" ", "");
    Predicate<Hit> isExact = hit -> hit.term().replace(" ", "").equals(letters);
    Comparator<Hit> exactFirst = Comparator.comparing(hit -> !isExact.test(hit));
    int room = Agreement.TOP - (loose.stream().allMatch(isExact) ? loose.size() : 0);
    Agreement.same(
        "prefixd",
        typed,
        plain.stream()
            .collect(Comparators.least(room, exactFirst.thenComparing(BruteForce.heaviestFirst()))),
        answer.stream().filter(plain::contains).toList());
  }

  /** Checks a peer for which each typed word but the last is whole, and weight alone ranks. */
  public void checkPeer(String who, String typed, List<Hit> answer) {
    List<String> typedWords = WORDS.splitToList(typed);
    String last = typedWords.get(typedWords.size() - 1);
    List<boolean[]> fits = new ArrayList<>();
    for (String whole : typedWords.subList(0, typedWords.size() - 1)) {
      fits.add(fits(whole::equals));
    }
    fits.add(fits(word -> word.startsWith(last)));
    Set<Hit> matches =
        matches(
            phrase -> fits.stream().allMatch(fit -> hasPlaceForEach(phrase, List.of(fit), 0, 0)));
    Agreement.sameButForTies(
        who,
        typed,
        matches.stream().collect(Comparators.least(Agreement.TOP, BruteForce.heaviestFirst())),
        answer,
        matches::contains);
  }

  private Set<Hit> matches(Predicate<int[]> isMatch) {
    return phrases.at(i -> isMatch.test(words[i])).hits().collect(Collectors.toSet());
  }

  /** Whether one typed word fits each word of the vocabulary. */
  private boolean[] fits(Predicate<String> test) {
    return Booleans.toArray(vocabulary.stream().map(test::test).toList());
  }

  /**
   * Tries each way to give the typed words from {@code next} on a word not marked in {@code taken}.
   */
  private static boolean hasPlaceForEach(int[] phrase, List<boolean[]> fits, int next, int taken) {
    if (next == fits.size()) {
      return true;
    }
    for (int i = 0; i < phrase.length; i++) {
      if (fits.get(next)[phrase[i]]
          && (taken & (1 << i)) == 0
          && hasPlaceForEach(phrase, fits, next + 1, taken | (1 << i))) {
        return true;
      }
    }
    return false;
  }
}
