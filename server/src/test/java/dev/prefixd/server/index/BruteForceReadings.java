package dev.prefixd.server.index;

import static dev.prefixd.server.index.BruteForceText.length;

import dev.prefixd.server.index.BruteForceText.Form;
import dev.prefixd.server.index.BruteForceText.Kind;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.SuggestQuery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The ways of docs/reference/relevance-rules.md in which each typed word may be found, and how rare
 * each word is.
 */
final class BruteForceReadings {
  /** The rows of that page's table, in its order. */
  enum Way {
    SAME(1, 0),
    PLURAL(0.95, 0),
    PART(0.95, 0),
    SPLIT(0.95, 0),
    SYNONYM(0.9, 0),
    PLURAL_SYNONYM(0.9 * 0.95, 0),
    START(0.8, 0),
    PART_START(0.95 * 0.8, 0),
    SPLIT_START(0.95 * 0.8, 0),
    STARTED_SYNONYM(0.9 * 0.8, 0),
    NUMBER_START(0.4, 0),
    EARLIER_START(0.6, 0),
    JOINED_NUMBERS(0.6, 0),
    TYPO(0.6, 1),
    MISSPELT_SYNONYM(0.9 * 0.6, 1),
    TYPO_START(0.6 * 0.8, 1),
    TWO_TYPOS(0.45, 2),
    TWICE_MISSPELT_SYNONYM(0.9 * 0.45, 2),
    EARLIER_NUMBER_START(0.4, 0);

    final double quality;
    final int edits;

    Way(double quality, int edits) {
      this.quality = quality;
      this.edits = edits;
    }

    boolean isWhole() {
      return compareTo(START) < 0;
    }

    boolean isComplete() {
      return compareTo(EARLIER_START) < 0;
    }
  }

  /**
   * One way for the typed words from {@code from} up to {@code to}.
   *
   * @param letters for a spelling in the entry, how many of its letters were typed: {@link #ALL},
   *     or 0 if it does not match
   * @param phrases if there are any, the words of one must follow each other
   */
  record Reading(
      int from,
      int to,
      Way way,
      boolean ofParts,
      ToIntFunction<String> letters,
      List<List<String>> phrases) {}

  static final int ALL = Integer.MAX_VALUE;

  final List<Form> typed;
  final List<Reading> readings = new ArrayList<>();
  final double[] rarities;
  final Set<Integer> needed = new HashSet<>();

  private final Map<String, Integer> counts;
  private final List<List<String>> synonyms;
  private final boolean lastIsOpen;
  private final int maxEdits;

  BruteForceReadings(
      SuggestQuery query, IndexOptions options, Map<String, Integer> counts, int entries) {
    this.counts = counts;
    BruteForceText text = new BruteForceText(query.match().text());
    typed = text.words.stream().limit(16).toList();
    lastIsOpen = text.words.size() <= 16 && !BruteForceKey.endsInSpace(query.match().text());
    maxEdits = query.maxEdits() < 0 ? 2 : query.maxEdits();
    synonyms =
        options.synonyms().stream()
            .map(group -> group.stream().map(BruteForceReadings::phraseOf).toList())
            .toList();
    int[] having = IntStream.range(0, typed.size()).map(this::addWays).toArray();
    rarities =
        Arrays.stream(having)
            .mapToDouble(n -> 2 + StrictMath.log1p((double) entries / Math.max(1, n)))
            .toArray();
    IntStream.range(0, having.length).filter(i -> having[i] == 0).forEach(needed::add);
    IntStream.range(0, having.length)
        .filter(i -> having[i] > 0)
        .boxed()
        .sorted(Comparator.comparingInt(i -> having[i]))
        .limit(3)
        .forEach(needed::add);
    for (BruteForceText.Joined join : text.joins) {
      if (join.to() <= typed.size() && join.form().kind() == Kind.LETTERS) {
        String joined = join.form().text();
        add(
            join.from(),
            join.to(),
            Way.SPLIT,
            false,
            whole(word -> word.equals(joined) || isPlural(joined, word)));
        if (isOpen(join.to() - 1)) {
          add(join.from(), join.to(), Way.SPLIT_START, false, startingWith(List.of(joined)));
        }
      }
    }
  }

  /** Returns how many entries the word's rarity counts. */
  private int addWays(int at) {
    Form word = typed.get(at);
    String text = word.text();
    boolean number = word.kind() == Kind.NUMBER;
    Predicate<String> plural = other -> word.kind() == Kind.LETTERS && isPlural(text, other);
    Predicate<String> started = other -> word.spellings().stream().anyMatch(other::startsWith);
    add(at, at + 1, Way.SAME, false, whole(word.spellings()::contains));
    add(at, at + 1, Way.PLURAL, false, whole(plural));
    add(
        at,
        at + 1,
        number ? Way.JOINED_NUMBERS : Way.PART,
        true,
        whole(plural.or((number ? word.longhand() : text)::equals)));
    Way start =
        isOpen(at)
            ? (number ? Way.NUMBER_START : Way.START)
            : number ? Way.EARLIER_NUMBER_START : Way.EARLIER_START;
    add(at, at + 1, start, false, startingWith(word.spellings()));
    if (isOpen(at) && !number) {
      add(at, at + 1, Way.PART_START, true, startingWith(List.of(text)));
    }
    for (int to = at + 1; to <= typed.size(); to++) {
      String phrase =
          typed.subList(at, to).stream().map(Form::text).collect(Collectors.joining(" "));
      boolean letters = typed.get(to - 1).kind() == Kind.LETTERS;
      boolean open = isOpen(to - 1) && length(phrase) >= 3;
      addSynonyms(at, to, Way.SYNONYM, phrase::equals);
      addSynonyms(at, to, Way.PLURAL_SYNONYM, other -> letters && isPlural(phrase, other));
      addSynonyms(
          at,
          to,
          Way.STARTED_SYNONYM,
          other -> open && other.matches(Pattern.quote(phrase) + "[^ ]+"));
    }

    int count = commonest(plural.or(isOpen(at) ? started : word.spellings()::contains));
    int byLength =
        length(text) > 64
            ? 0
            : length(text) >= 8 && count == 0 ? 2 : length(text) >= (count == 0 ? 3 : 4) ? 1 : 0;
    int allowed = word.kind() == Kind.LETTERS ? Math.min(maxEdits, byLength) : 0;
    Set<String> mistyped = new HashSet<>();
    for (int edits = 1; edits <= allowed; edits++) {
      int wanted = edits;
      Set<String> meant =
          wordsThat(other -> counts.get(other) > count && distance(text, other) == wanted);
      add(at, at + 1, edits == 1 ? Way.TYPO : Way.TWO_TYPOS, false, whole(meant::contains));
      mistyped.addAll(meant);
      addSynonyms(
          at,
          at + 1,
          edits == 1 ? Way.MISSPELT_SYNONYM : Way.TWICE_MISSPELT_SYNONYM,
          other ->
              count == 0 && !other.contains(" ") && Math.max(1, distance(text, other)) == wanted);
    }
    if (allowed > 0 && isOpen(at) && length(text) >= 4) {
      Set<String> meant =
          wordsThat(
              other ->
                  nearStart(text, other)
                      .filter(near -> commonest(any -> any.startsWith(near)) > count)
                      .isPresent());
      add(at, at + 1, Way.TYPO_START, false, other -> meant.contains(other) ? length(text) : 0);
      mistyped.addAll(meant);
    }
    return count > 0 ? count : commonest(started.or(mistyped::contains));
  }

  private void addSynonyms(int from, int to, Way way, Predicate<String> meant) {
    Set<String> others = new TreeSet<>();
    for (List<String> group : synonyms) {
      group.stream()
          .filter(meant)
          .forEach(one -> group.stream().filter(other -> !other.equals(one)).forEach(others::add));
    }
    add(from, to, way, false, whole(others::contains));
    List<List<String>> phrases =
        others.stream()
            .filter(other -> other.contains(" "))
            .map(other -> List.of(other.split(" ", -1)))
            .toList();
    if (!phrases.isEmpty()) {
      readings.add(new Reading(from, to, way, false, other -> 0, phrases));
    }
  }

  private void add(int from, int to, Way way, boolean ofParts, ToIntFunction<String> letters) {
    readings.add(new Reading(from, to, way, ofParts, letters, List.of()));
  }

  private boolean isOpen(int at) {
    return (lastIsOpen && at == typed.size() - 1) || typed.get(at).kind() == Kind.LONE;
  }

  private Set<String> wordsThat(Predicate<String> wanted) {
    return counts.keySet().stream().filter(wanted).collect(Collectors.toSet());
  }

  private int commonest(Predicate<String> wanted) {
    return wordsThat(wanted).stream().mapToInt(counts::get).max().orElse(0);
  }

  private static ToIntFunction<String> whole(Predicate<String> wanted) {
    return other -> wanted.test(other) ? ALL : 0;
  }

  private static ToIntFunction<String> startingWith(List<String> starts) {
    return other ->
        starts.stream().filter(other::startsWith).findFirst().map(BruteForceText::length).orElse(0);
  }

  private static boolean isPlural(String typed, String other) {
    BiPredicate<String, String> pluralOf =
        (one, many) ->
            many.equals(one + "s")
                || many.equals(one + "es")
                || (one.endsWith("y") && many.equals(one.substring(0, one.length() - 1) + "ies"));
    return length(typed) >= 3 && (pluralOf.test(typed, other) || pluralOf.test(other, typed));
  }

  /** The shortest start of a word that is within one edit of what was typed. */
  private static Optional<String> nearStart(String typed, String word) {
    return IntStream.rangeClosed(1, Math.min(length(word), length(typed) + 1))
        .mapToObj(letters -> word.substring(0, word.offsetByCodePoints(0, letters)))
        .filter(start -> distance(typed, start) <= 1)
        .findFirst();
  }

  private static int distance(String one, String other) {
    int[] table =
        BruteForceMatch.distances(one.codePoints().toArray(), other.codePoints().toArray(), 2);
    return table[table.length - 1];
  }

  private static String phraseOf(String synonym) {
    return new BruteForceText(synonym)
        .words.stream().map(Form::text).collect(Collectors.joining(" "));
  }
}
