package dev.prefixd.bench.quality;

import com.google.common.base.Splitter;
import dev.prefixd.bench.harness.Packages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Types names in the ways that people do. Seeded, so that every side gets the same texts. */
final class Typist {
  private static final int CUT_LETTERS = 4;
  private static final int MIN_LETTERS_FOR_TYPO = 4;
  private static final long SEED = 9;

  /** A way of typing. All but the first are in lower case. */
  enum Way {
    AS_WRITTEN("written", "as written"),
    NO_PUNCTUATION("plain", "no punctuation or accents"),
    SWAPPED("swapped", "two words swapped"),
    SKIPPED("skipped", "a word skipped"),
    CUT("cut", "words cut to 4 letters"),
    JOINED("joined", "two words joined"),
    TYPO("typo", "a typo"),
    MISSPELLED("misspelled", "a real misspelling");

    final String id;
    final String label;

    Way(String id, String label) {
      this.id = id;
      this.label = label;
    }
  }

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Map<String, List<String>> misspellings;

  /** Takes the known misspellings of each word. */
  Typist(Map<String, List<String>> misspellings) {
    this.misspellings = misspellings;
  }

  /** Knows the misspellings that codespell has collected, in lines like "teh->the". */
  static Typist withRealMisspellings() throws IOException {
    Pattern pair = Pattern.compile("([a-z]+)->([a-z]+)");
    Path file =
        Packages.debian(
            "usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt", "codespell");
    return new Typist(
        Files.readAllLines(file).stream()
            .map(pair::matcher)
            .filter(Matcher::matches)
            .collect(
                Collectors.groupingBy(
                    line -> line.group(2),
                    Collectors.mapping(line -> line.group(1), Collectors.toList()))));
  }

  /** Types a name of at least three words. Empty if this way would change nothing in it. */
  Optional<String> type(String name, Way way) {
    String lower = name.toLowerCase(Locale.ROOT);
    List<String> words = new ArrayList<>(Splitter.on(' ').splitToList(lower));
    int first = random.nextInt(words.size() - 1);
    switch (way) {
      case AS_WRITTEN -> {
        return Optional.of(name);
      }
      case NO_PUNCTUATION -> words.replaceAll(Typist::plain);
      case SWAPPED -> Collections.swap(words, first, first + 1);
      case SKIPPED -> words.remove(random.nextInt(1, words.size() - 1));
      case CUT -> words.replaceAll(Typist::cut);
      case JOINED -> words.set(first, words.get(first) + words.remove(first + 1));
      case TYPO ->
          changeOne(
              words, word -> word.matches("[a-z]{" + MIN_LETTERS_FOR_TYPO + ",}"), this::slip);
      case MISSPELLED ->
          changeOne(
              words,
              misspellings::containsKey,
              word -> any(misspellings.getOrDefault(word, List.of())));
    }
    String typed = String.join(" ", words).replaceAll(" +", " ").strip();
    return typed.equals(lower) || typed.isEmpty() ? Optional.empty() : Optional.of(typed);
  }

  private static String plain(String word) {
    return Normalizer.normalize(word, Normalizer.Form.NFD)
        .replaceAll("[\\p{Pd}/]", " ")
        .replaceAll("[^\\p{L}\\p{N} ]", "");
  }

  private static String cut(String word) {
    return word.substring(
        0,
        word.offsetByCodePoints(0, Math.min(CUT_LETTERS, word.codePointCount(0, word.length()))));
  }

  private void changeOne(List<String> words, Predicate<String> fit, UnaryOperator<String> change) {
    List<Integer> places =
        IntStream.range(0, words.size()).filter(i -> fit.test(words.get(i))).boxed().toList();
    if (!places.isEmpty()) {
      int place = any(places);
      words.set(place, change.apply(words.get(place)));
    }
  }

  /** Replaces, adds or drops a letter, or swaps two. */
  private String slip(String word) {
    StringBuilder typed = new StringBuilder(word);
    int at = random.nextInt(word.length() - 1);
    char letter = (char) ('a' + random.nextInt(26));
    switch (random.nextInt(4)) {
      case 0 -> typed.setCharAt(at, letter);
      case 1 -> typed.insert(at, letter);
      case 2 -> typed.deleteCharAt(at);
      default -> typed.deleteCharAt(at).insert(at + 1, word.charAt(at));
    }
    return typed.toString();
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
