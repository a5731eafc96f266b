package dev.prefixd.server.index;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Seeded records and queries for a relevance index. The seed picks a few groups of words that are
 * each other's plurals, parts, typos and synonyms, so that every way of matching comes up.
 */
final class RandomRelevanceData {
  static final IndexOptions OPTIONS =
      new IndexOptions(
          Matching.RELEVANCE,
          Infix.NONE,
          List.of(
              List.of("sofa", "couch", "love seat"),
              List.of("St", "saint", "street"),
              List.of("hot dog", "frankfurter", "red hot dog"),
              List.of("图书馆", "library")),
          List.of("brand", "region"),
          Identity.TERM_AND_ID);

  private static final List<List<String>> GROUPS =
      Stream.of(
              "car cars card cart carpet care scar battery batteries a an",
              "tooth brush toothbrush toothbrushes Wi-Fi wifi parseInvoice invoice parse iPhone i phone",
              "sofa couch couches love seat St. saint street hot dog red frankfurter frankfurters",
              "64GB 64 gb 1.5 1,5 15 1,000 1000 007 7 0.5 12 34 1234 1½ 11 x2 5+",
              "Köln Koeln koln Århus aarhus Køge koege kongens Müller mueller U.S.A. usa u s a",
              "图书馆 图书 书 馆 城市图书馆 library トマト とまと ト 3号楼",
              "กรุงเทพ กรุง เทพ น้ำ ວຽງຈັນ ຈັນ ភ្នំពេញ ရန်ကုန် ကုန်",
              "Москва москвы Мосты мост 서울 서울시 القاهرة قاهره 🍋 🍊 किताब C++ c R&D &",
              "international internation intentional university universities universal univers of the")
          .map(words -> List.of(words.split(" ", -1)))
          .toList();
  private static final List<String> TAGS = List.of("x", "x", "x", "y", "y", "z", "rare");
  private static final List<String> SEPARATORS =
      List.of(" ", " ", " ", " ", " ", "-", ", ", "", ".");
  private static final List<Location> TOWNS =
      List.of(
          new Location(48.85, 2.35),
          new Location(49.1, 2.6),
          new Location(0, 179.99),
          new Location(0, -179.99),
          new Location(89.9, 10),
          new Location(-33.9, 151.2));

  private final Random random;
  private final List<String> words = new ArrayList<>();
  private final List<Entry> made = new ArrayList<>();
  private final int weightKind;

  RandomRelevanceData(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    words.addAll(GROUPS.get((int) (seed % GROUPS.size())));
    some(2, () -> pick(GROUPS)).forEach(words::addAll);
    Collections.shuffle(words, random);
    weightKind = random.nextInt(4);
  }

  boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  /** A new entry, one that repeats another under its own id, or an old one changed. */
  Entry entry() {
    Entry entry =
        new Entry(
            text(4),
            oneIn(3) ? "" : "id" + below(1000),
            weight(),
            ByteString.copyFromUtf8("p".repeat(below(2))),
            some(3, () -> pick(TAGS)),
            oneIn(3) ? some(3, () -> text(3)) : List.of());
    Map<String, String> fields = new HashMap<>();
    some(3, () -> pick(List.of("brand", "region", "price")))
        .forEach(name -> fields.put(name, text(2)));
    entry = entry.withFields(fields, oneIn(5) ? null : location());
    if (!made.isEmpty() && oneIn(4)) {
      Entry old = pick(made);
      entry =
          oneIn(2)
              ? old.withWeight(weight())
                  .withDetails(entry.id(), entry.payload(), old.tags(), old.aliases())
              : old.withFields(entry.fields(), entry.location());
    }
    made.add(entry);
    return entry;
  }

  EntryKey key() {
    return pick(made).key();
  }

  double weight() {
    return switch (weightKind) {
      case 0 -> 0;
      case 1 -> below(3) - 1;
      case 2 -> 1e9 + below(3);
      default -> Math.floor(Math.exp(random.nextDouble() * 9));
    };
  }

  SuggestQuery query() {
    Match match =
        switch (below(20)) {
          case 0 -> Match.whole(pick(made).term());
          case 1 -> Match.pattern(pick(List.of("*", "c*", "*o*", "?a*")));
          case 2 -> Match.prefix("");
          default -> Match.prefix(typed());
        };
    TagFilter filter =
        oneIn(3)
            ? new TagFilter(
                some(1, () -> pick(TAGS)), some(2, () -> pick(TAGS)), some(1, () -> pick(TAGS)))
            : TagFilter.NONE;
    List<Boost> boosts =
        oneIn(4)
            ? some(
                7, () -> new Boost(pick(TAGS), pick(List.of(1e-6, 0.5, 1.0, 1.5, 3.0, 20.0, 1e6))))
            : List.of();
    Near near =
        oneIn(4)
            ? new Near(
                location(),
                pick(List.of(0.1, 10.0, 500.0)),
                pick(List.of(30.0, 9000.0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY)))
            : null;
    int edits =
        match.kind() != Match.Kind.PATTERN && oneIn(4) ? below(3) : SuggestQuery.USUAL_EDITS;
    return new SuggestQuery(
        match,
        filter,
        oneIn(6) ? 200 : 1 + below(8),
        edits,
        oneIn(4),
        Ranking.DEFAULT,
        boosts,
        oneIn(5) ? below(5) : 0,
        oneIn(5),
        near);
  }

  private String typed() {
    List<String> typed =
        new ArrayList<>(
            List.of((oneIn(2) ? pick(made).term() : text(oneIn(30) ? 20 : 3)).split(" ", -1)));
    if (oneIn(4)) {
      typed.add(below(typed.size() + 1), oneIn(2) ? pick(typed) : word());
    }
    typed.replaceAll(word -> oneIn(5) ? mistyped(word) : oneIn(8) ? start(word) : word);
    String text = String.join(" ", typed);
    return oneIn(2) ? start(text) : oneIn(3) ? text + " " : text;
  }

  private String mistyped(String word) {
    List<String> letters =
        new ArrayList<>(word.codePoints().mapToObj(Character::toString).toList());
    for (int edits = oneIn(3) ? 2 : 1; edits > 0 && letters.size() > 1; edits--) {
      int at = below(letters.size() - 1);
      switch (below(3)) {
        case 0 -> letters.remove(at);
        case 1 -> letters.add(at, pick(letters));
        default -> Collections.swap(letters, at, at + 1);
      }
    }
    return String.join("", letters);
  }

  private String start(String text) {
    int length = text.codePointCount(0, text.length());
    return length == 0 ? text : text.substring(0, text.offsetByCodePoints(0, 1 + below(length)));
  }

  private String text(int mostWords) {
    StringBuilder text = new StringBuilder(word());
    some(mostWords - 1, this::word).forEach(word -> text.append(pick(SEPARATORS)).append(word));
    return oneIn(12) ? pick(pick(OPTIONS.synonyms())) + " " + text : text.toString();
  }

  /** The first words are the commonest by far. */
  private String word() {
    return words.get(below(1 + below(words.size())));
  }

  private Location location() {
    Location town = pick(TOWNS);
    double spread = pick(List.of(0.0, 0.01, 1.0, 30.0));
    return new Location(
        Math.max(-90, Math.min(90, town.latitude() + spread * random.nextGaussian())),
        Math.IEEEremainder(town.longitude() + spread * random.nextGaussian(), 360));
  }

  /** From none to {@code most} things. */
  private <T> List<T> some(int most, Supplier<T> source) {
    return Stream.generate(source).limit(below(most + 1)).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }
}
