package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.testing.Updating;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded records and changes to them, from so few terms, ids and tags that they keep meeting. */
final class RandomRecords {
  static final List<IndexOptions> KINDS =
      List.of(
          new IndexOptions(Matching.EXACT, Infix.NONE),
          new IndexOptions(Matching.FOLDED, Infix.NONE),
          new IndexOptions(Matching.FOLDED, Infix.SUBSTRINGS),
          new IndexOptions(Matching.WORDS, Infix.NONE),
          new IndexOptions(
              Matching.RELEVANCE, Infix.NONE, List.of(), List.of("f"), Identity.TERM_AND_ID));

  private static final List<String> WORDS =
      List.of("a", "A", "ab", "b", "bä", "c\1", "🍋", "long".repeat(20));
  private static final List<String> TAGS = List.of("t", "u", "v", "w", "x", "y", "z", "\0");
  private static final List<String> FIELDS = List.of("f", "g", "a.b");

  private final Random random;

  /** Whether each id has one term, as it must for an index to take up ids. */
  private boolean tidy;

  RandomRecords(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int n) {
    return below(n) == 0;
  }

  /** Any change but a Load, for an index with these options. */
  Change change(IndexOptions options) {
    boolean byId = options.identity() == Identity.ID;
    return switch (below(16)) {
      case 0, 1, 2, 3, 4 -> new Change.Put(NAME, entries(options), oneIn(2));
      case 5, 6, 7, 8 -> new Change.Update(NAME, some(5, () -> update(key(byId))));
      case 9, 10 -> new Change.Increment(NAME, key(byId), below(9) - 2);
      case 11, 12 -> new Change.Delete(NAME, some(4, () -> key(byId)));
      case 13 -> new Change.DeletePrefix(NAME, pick(WORDS), false);
      case 14 -> new Change.DeleteMatching(NAME, filter());
      default -> updateIndex(options);
    };
  }

  /** Entries that fit the options. */
  List<Entry> entries(IndexOptions options) {
    tidy = !oneIn(8);
    return some(oneIn(3) ? 40 : 3, () -> entry(options.identity() == Identity.ID));
  }

  EntryKey key(boolean byId) {
    int id = below(40);
    if (byId) {
      return new EntryKey(oneIn(2) ? "" : term(below(64)), "i" + id);
    }
    return tidy
        ? new EntryKey(term(id), "i" + id)
        : new EntryKey(term(below(64)), oneIn(9) ? "" : "i" + id);
  }

  /** One that asks for a tag. */
  TagFilter filter() {
    List<String> all = oneIn(3) ? List.of() : some(2, () -> pick(TAGS));
    return new TagFilter(
        all,
        all.isEmpty() || oneIn(4) ? some(2, () -> pick(TAGS)) : List.of(),
        oneIn(3) ? tags(2) : List.of());
  }

  String word() {
    return pick(WORDS);
  }

  private Change updateIndex(IndexOptions options) {
    if (oneIn(4) && options.matching().byWords()) {
      return new Change.UpdateIndex(NAME, null, null, List.of(List.of("a", "s" + below(9))));
    }
    Identity identity = oneIn(4) ? Identity.TERM_AND_ID : Identity.ID;
    IndexOptions kind = oneIn(2) ? options : pick(KINDS);
    return new Change.UpdateIndex(
        NAME, kind.matching(), kind.infix(), kind.synonyms(), kind.searchFields(), identity);
  }

  private Entry entry(boolean byId) {
    EntryKey key = key(byId);
    String term = key.term().isEmpty() ? term(below(64)) : key.term();
    return new Entry(term, key.id(), below(5), payload(), tags(7), words())
        .withFields(fields(), location());
  }

  private EntryUpdate update(EntryKey key) {
    return new Updating(key)
        .term(oneIn(3) ? term(below(64)) : null)
        .weight(oneIn(4) ? (double) below(5) : null, oneIn(2) ? 0 : 1)
        .payload(oneIn(4) ? payload() : null)
        .location(oneIn(5), location())
        .fields(oneIn(3) ? List.of(pick(FIELDS)) : List.of(), fields())
        .tags(tags(3), tags(3))
        .aliases(words(), words())
        .build();
  }

  private static String term(int number) {
    return WORDS.get(number % 8) + (number < 8 ? "" : " " + WORDS.get(number / 8));
  }

  private ByteString payload() {
    return ByteString.copyFromUtf8(oneIn(3) ? "p".repeat(below(300)) : "");
  }

  private Map<String, String> fields() {
    Map<String, String> fields = new HashMap<>();
    words().forEach(word -> fields.put(pick(FIELDS), oneIn(9) ? "" : word));
    return fields;
  }

  private Location location() {
    return oneIn(4) ? new Location(below(181) - 90, below(361) - 180) : null;
  }

  private List<String> tags(int most) {
    return oneIn(3) ? List.of() : some(most, () -> pick(TAGS));
  }

  private List<String> words() {
    return oneIn(3) ? some(2, this::word) : List.of();
  }

  private <T> List<T> some(int most, Supplier<T> source) {
    return Stream.generate(source).limit(1 + below(most)).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }
}
