package dev.prefixd.server.index;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.AwkwardText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Seeded entries and queries. The seed also picks a small alphabet and a kind of weight, and new
 * texts grow out of old ones, so that keys nest, collide and tie.
 */
final class RandomData {
  private static final List<String> ALPHABETS =
      List.of(
          "ab",
          "abc ",
          "aAbB -",
          "asßéeE.",
          "a\0\1\4$b",
          "яюий я",
          "바받다ㅂ닭 ",
          "🍋🍊￮aé\uDBFF\uDFFF",
          "abcdefghijklmnopqrstuvwxyz  ",
          "aäeüuUå  ",
          "ab1AB  -",
          "as' &+# ",
          "图书トとa ",
          "أاةهb٤4 ",
          "ปูกเ a",
          "ab   ");
  private static final String[] IDS = {"a", "b", "ab", "\0", "a\0", "🍋", "￮", "\1"};
  private static final String[] TAGS = {"x", "x", "y", "y", "xy", "X", "\0", "rare", "z"};
  private static final double[] WEIGHTS = {
    0, -0.0, 1, -1, 0.5, 255, 256, 65_535, 65_536, 1e-300, -1e300, 1e300, 0x1p53, -0x1p31
  };

  private final Random random;
  private final int[] alphabet;
  private final int weightKind;
  private final boolean plain;
  private final boolean wordIndex;
  private final boolean awkward;
  private final List<String> texts = new ArrayList<>();
  private final List<EntryKey> keys = new ArrayList<>();

  RandomData(long seed, IndexOptions options) {
    wordIndex = options.matching() == Matching.WORDS;
    // Random's first draws follow small seeds too closely.
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    alphabet = pick(ALPHABETS).codePoints().toArray();
    weightKind = random.nextInt(4);
    plain = oneIn(5);
    awkward = oneIn(4);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  /** From one to {@code most} things. */
  <T> List<T> some(int most, Supplier<T> source) {
    return Stream.generate(source).limit(1 + below(most)).toList();
  }

  /** Often one that has been used before. */
  EntryKey key() {
    if (!keys.isEmpty() && oneIn(2)) {
      return pick(keys);
    }
    EntryKey key = new EntryKey(newText(), !plain && oneIn(3) ? pick(List.of(IDS)) : "");
    keys.add(key);
    return key;
  }

  Entry entry() {
    EntryKey key = key();
    if (plain) {
      return Entry.of(key.term(), weight());
    }
    byte[] payload = new byte[oneIn(4) ? below(oneIn(5) ? 400 : 4) : 0];
    random.nextBytes(payload);
    List<String> aliases = oneIn(4) ? some(3, this::newText) : List.of();
    // With very many tags, an entry's aliases and infixes are not filed under each.
    List<String> tags = tags(oneIn(12) ? 64 : 3);
    return new Entry(key.term(), key.id(), weight(), ByteString.copyFrom(payload), tags, aliases);
  }

  double weight() {
    return switch (weightKind) {
      case 0 -> 0;
      case 1 -> below(3);
      case 2 -> WEIGHTS[below(WEIGHTS.length)];
      default -> random.nextGaussian() * 100;
    };
  }

  /** All or part of a known text, perhaps mistyped. */
  String typed() {
    List<String> typed = new ArrayList<>(characters(texts.isEmpty() ? "a" : pick(texts)));
    if (oneIn(4)) {
      typed.subList(0, below(typed.size())).clear();
    }
    if (!oneIn(3)) {
      typed.subList(below(typed.size() + 1), typed.size()).clear();
    }
    while (!typed.isEmpty() && oneIn(3)) {
      int at = below(typed.size());
      switch (below(4)) {
        case 0 -> typed.remove(at);
        case 1 -> typed.add(at, letters(1));
        case 2 -> typed.set(at, letters(1));
        default -> typed.add(Math.max(0, at - 1), typed.remove(at));
      }
    }
    return String.join("", typed) + (oneIn(8) ? " " : "");
  }

  SearchQuery searchQuery() {
    return new SearchQuery(
        match(), filter(), oneIn(2), oneIn(3) ? typed() : "", oneIn(3) ? key() : null);
  }

  SuggestQuery suggestQuery() {
    Match match = match();
    int edits = match.kind() == Match.Kind.PATTERN || oneIn(3) ? 0 : below(4) - 1;
    List<Boost> boosts =
        oneIn(plain ? 20 : 4)
            ? some(3, () -> new Boost(pick(List.of(TAGS)), pick(List.of(1.0, 1.1, 2.0, 1e6))))
            : List.of();
    return new SuggestQuery(
        match,
        filter(),
        oneIn(5) ? 900 : 1 + below(8),
        edits,
        oneIn(3),
        pick(List.of(Ranking.values())),
        boosts,
        oneIn(4) ? below(6) : 0);
  }

  private Match match() {
    return switch (below(6)) {
      case 0 -> Match.whole(typed());
      case 1 -> Match.pattern(pattern());
      case 2 -> Match.prefix(someWords());
      default -> Match.prefix(fewWords(typed()));
    };
  }

  /** Words of a known text, in any order, cut short, joined or split. */
  private String someWords() {
    List<String> words =
        new ArrayList<>(List.of((texts.isEmpty() ? "a" : pick(texts)).split(" ", -1)));
    if (oneIn(2)) {
      Collections.shuffle(words, random);
    }
    StringBuilder typed = new StringBuilder();
    for (String word : words.subList(0, Math.min(words.size(), 1 + below(4)))) {
      List<String> letters =
          characters(oneIn(2) ? word.replace("ä", "ae").replace("ü", "ue") : word);
      for (String letter : oneIn(2) ? letters : letters.subList(0, below(letters.size() + 1))) {
        typed.append(letter).append(oneIn(12) ? " " : "");
      }
      typed.append(oneIn(3) ? "" : " ");
    }
    return fewWords(typed.toString());
  }

  /** The model's time is exponential in the typed words. */
  private String fewWords(String typed) {
    String few = typed;
    while (wordIndex && BruteForceWords.words(few).size() > 4) {
      few = few.substring(0, few.offsetByCodePoints(few.length(), -1));
    }
    return few;
  }

  private String pattern() {
    StringBuilder pattern = new StringBuilder();
    int stars = 0;
    for (String character : characters(typed())) {
      pattern.append(
          switch (below(10)) {
            case 0 -> "?";
            case 1 -> pick(List.of("[ab]", "[a-s]", "[^a]", "[🍊-🍋я]"));
            // The model's regex backtracks.
            case 2 -> ++stars <= 2 ? "*" : character;
            default -> character;
          });
    }
    return pattern + (pattern.isEmpty() || oneIn(2) ? "*" : "");
  }

  private TagFilter filter() {
    return oneIn(plain ? 20 : 2)
        ? new TagFilter(tags(3), tags(3), oneIn(2) ? tags(2) : List.of())
        : TagFilter.NONE;
  }

  private List<String> tags(int most) {
    return oneIn(2) ? some(most, () -> pick(List.of(TAGS))) : List.of();
  }

  private String newText() {
    String old = texts.isEmpty() ? "" : pick(texts);
    String text =
        switch (below(12)) {
          case 0, 1, 2 -> old + letters(1 + below(2));
          case 3 -> letters(1 + below(2)) + (oneIn(2) ? " " : "") + old;
          case 4 -> old;
          // Long enough that secondary keys are cut short.
          case 5 ->
              oneIn(2)
                  ? letters(1).repeat(28 + below(10)) + letters(3)
                  : letters(oneIn(3) ? 75 : 40);
          case 6, 7 -> awkward ? AwkwardText.next(random, 5) : letters(2);
          default -> letters(1 + below(6));
        };
    text = text.isEmpty() || text.length() > 100 ? letters(1) : text;
    texts.add(text);
    return text;
  }

  private String letters(int count) {
    int[] letters = random.ints(count, 0, alphabet.length).map(i -> alphabet[i]).toArray();
    return new String(letters, 0, count);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  private static List<String> characters(String text) {
    return text.codePoints().mapToObj(Character::toString).toList();
  }
}
