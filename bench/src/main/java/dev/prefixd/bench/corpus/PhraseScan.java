package dev.prefixd.bench.corpus;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Checks answers to typed words against a scan of phrases that hold only a to z and spaces. */
public final class PhraseScan {
  /** A scan takes milliseconds, so fewer queries are checked than for prefixes. */
  private static final int CHECKED_QUERIES = 50;

  private static final int MAX_EDITS = 2;
  private static final int NO_MATCH = MAX_EDITS + 1;
  private static final Splitter WORDS = Splitter.on(' ');

  /** A suggestion, with the edits that it needed. */
  public record Found(Hit hit, int edits) {}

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
   * right. A loose match is let pass where it could rank: if it is exact, or after all plain ones
   * without an edit.
   */
  public void checkWordIndex(String typed, boolean fuzzy, List<Found> answer) {
    Map<Hit, Integer> plain = plainMatches(typed, fuzzy);
    Predicate<Found> isLoose =
        found -> found.edits() == 0 && plain.getOrDefault(found.hit(), NO_MATCH) > 0;
    Set<Hit> loose = answer.stream().filter(isLoose).map(Found::hit).collect(Collectors.toSet());
    String letters = typed.replace(" ", "");
    Predicate<Hit> isExact = hit -> hit.term().replace(" ", "").equals(letters);
    List<Found> best =
        plain.entrySet().stream()
            .filter(match -> !loose.contains(match.getKey()))
            .map(match -> new Found(match.getKey(), match.getValue()))
            .collect(
                Comparators.least(
                    Agreement.TOP,
                    Comparator.comparingInt(Found::edits)
                        .thenComparing(found -> !isExact.test(found.hit()))
                        .thenComparing(Found::hit, BruteForce.heaviestFirst())));
    long room = (long) Agreement.TOP - loose.size();
    if (!loose.stream().allMatch(isExact)) {
      room = Math.max(room, best.stream().filter(found -> found.edits() == 0).count());
    }
    Agreement.same(
        "prefixd",
        typed,
        best.stream().limit(room).toList(),
        answer.stream().filter(isLoose.negate()).toList());
  }

  /** Checks a peer for which each typed word but the last is whole, and weight alone ranks. */
  public void checkPeer(String who, String typed, List<Hit> answer) {
    List<String> typedWords = WORDS.splitToList(typed);
    String last = typedWords.get(typedWords.size() - 1);
    List<int[]> costs = new ArrayList<>();
    for (String whole : typedWords.subList(0, typedWords.size() - 1)) {
      costs.add(costs(word -> word.equals(whole) ? 0 : NO_MATCH));
    }
    costs.add(costs(word -> word.startsWith(last) ? 0 : NO_MATCH));
    Set<Hit> matches =
        phrases
            .at(
                i ->
                    costs.stream()
                        .allMatch(cost -> fewestEdits(words[i], List.of(cost), 0, 0) == 0))
            .hits()
            .collect(Collectors.toSet());
    Agreement.sameButForTies(
        who,
        typed,
        matches.stream().collect(Comparators.least(Agreement.TOP, BruteForce.heaviestFirst())),
        answer,
        matches::contains);
  }

  private Map<Hit, Integer> plainMatches(String typed, boolean fuzzy) {
    List<int[]> costs = new ArrayList<>();
    for (String word : WORDS.split(typed)) {
      int allowed = !fuzzy || word.length() <= 3 ? 0 : word.length() <= 7 ? 1 : 2;
      EditDistance distance = new EditDistance(word, allowed);
      costs.add(
          costs(
              text -> {
                int edits = distance.toPrefixOf(text);
                return edits <= allowed ? edits : NO_MATCH;
              }));
    }
    Map<Hit, Integer> matches = new HashMap<>();
    for (int i = 0; i < words.length; i++) {
      int edits = fewestEdits(words[i], costs, 0, 0);
      if (edits <= MAX_EDITS) {
        matches.put(new Hit(phrases.term(i), phrases.weight(i)), edits);
      }
    }
    return matches;
  }

  /** What it costs one typed word to match each word of the vocabulary. */
  private int[] costs(ToIntFunction<String> cost) {
    return vocabulary.stream().mapToInt(cost).toArray();
  }

  /**
   * Tries each way to give the typed words from {@code next} on a word not marked in {@code taken}.
   */
  private static int fewestEdits(int[] phrase, List<int[]> costs, int next, int taken) {
    if (next == costs.size()) {
      return 0;
    }
    int fewest = NO_MATCH;
    for (int i = 0; i < phrase.length; i++) {
      int cost = costs.get(next)[phrase[i]];
      if (cost < fewest && (taken & (1 << i)) == 0) {
        fewest = Math.min(fewest, cost + fewestEdits(phrase, costs, next + 1, taken | (1 << i)));
      }
    }
    return fewest;
  }
}
