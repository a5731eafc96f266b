package dev.prefixd.bench.corpus;

import com.google.common.base.Utf8;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whole records: an id, eight tags, aliases, fields and a payload of 200 bytes. All seeded. */
public final class Records {
  public static final int TENANT_SIZE = 1000;
  public static final List<String> SEARCH_FIELDS = List.of("maker", "kind");

  /** A field that is stored and not searched. */
  public static final String PRICE = "price";

  private static final int PAYLOAD_BYTES = 200;
  private static final int MAKERS = 5000;
  private static final int KINDS = 200;
  private static final int CYRILLIC_A = 0x430;

  /** A record has one tag of each, drawn uniformly, and that of its tenant. */
  public enum Facet {
    STOCK(2),
    LANGUAGE(3),
    SIZE(5),
    COLOUR(10),
    REGION(20),
    CATEGORY(50),
    BRAND(200);

    private final int values;
    private final String prefix = name().toLowerCase(Locale.ROOT) + ":";

    Facet(int values) {
      this.values = values;
    }

    public String tag(int value) {
      return prefix + value;
    }

    /** The tags of the first values. */
    public List<String> tags(int count) {
      return IntStream.range(0, count).mapToObj(this::tag).toList();
    }
  }

  private Records() {}

  public static String id(int number) {
    return Integer.toString(number);
  }

  public static EntryKey key(int number) {
    return EntryKey.ofId(id(number));
  }

  public static String tenant(int number) {
    return "tenant:" + number;
  }

  /** The record of a phrase. Its two aliases and the words of its fields come from others. */
  public static Entry of(Terms phrases, int number) {
    SplittableRandom random = new SplittableRandom(~number);
    int size = phrases.size();
    Entry entry =
        Entry.of(phrases.term(number), phrases.weight(number))
            .withAliases(random.ints(2, 0, size).distinct().mapToObj(phrases::term).toList())
            .withFields(
                Map.of(
                    "maker",
                    firstWord(phrases.term(random.nextInt(Math.min(size, MAKERS)))),
                    "kind",
                    firstWord(phrases.term(random.nextInt(Math.min(size, KINDS)))),
                    PRICE,
                    Integer.toString(random.nextInt(1000))));
    return completed(entry, number, size);
  }

  /**
   * The same with its aliases in Cyrillic letters. No query of the phrases then finds an alias, so
   * that a scan of the terms knows every answer.
   */
  public static Entry withForeignAliases(Corpus phrases, int number) {
    Entry entry = of(phrases, number);
    return entry.withAliases(entry.aliases().stream().map(Records::cyrillic).toList());
  }

  private static String cyrillic(String phrase) {
    StringBuilder text = new StringBuilder();
    phrase.chars().forEach(c -> text.appendCodePoint(c == ' ' ? c : c - 'a' + CYRILLIC_A));
    return text.toString();
  }

  private static String firstWord(String phrase) {
    return phrase.substring(0, phrase.indexOf(' '));
  }

  /** Gives one of {@code size} entries its number as its id, and tags and a payload. */
  public static Entry completed(Entry entry, int number, int size) {
    SplittableRandom random = new SplittableRandom(number);
    List<String> tags = new ArrayList<>();
    for (Facet facet : Facet.values()) {
      tags.add(facet.tag(random.nextInt(facet.values)));
    }
    // A tenant's entries are spread over the index, and are as many whatever its size.
    tags.add(tenant(number % Math.max(1, size / TENANT_SIZE)));
    return entry.withId(id(number)).withTags(tags).withPayload(payload(number));
  }

  /** Random letters, which every peer can hold and none can compress much. */
  public static String payload(int number) {
    SplittableRandom random = new SplittableRandom(Long.reverse(number));
    char[] letters = new char[PAYLOAD_BYTES];
    for (int i = 0; i < letters.length; i++) {
      letters[i] = (char) random.nextInt('a', 'z' + 1);
    }
    return String.valueOf(letters);
  }

  /** The names of all fields that the entries have, sorted. */
  public static List<String> fieldNames(List<Entry> entries) {
    return entries.stream()
        .flatMap(entry -> entry.fields().keySet().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** An entry's own size: its texts in UTF-8, its payload and its weight, with no framing. */
  public static long bytes(Entry entry) {
    return Double.BYTES
        + entry.payload().length
        + texts(entry).mapToLong(Utf8::encodedLength).sum();
  }

  /** All of an entry but its weight as one text, for a peer that stores bytes. */
  public static String flat(Entry entry) {
    return texts(entry).collect(Collectors.joining("\t", "", "\t" + entry.payloadText()));
  }

  /** The term, id, aliases and tags, and the names and values of the fields. */
  private static Stream<String> texts(Entry entry) {
    return Stream.<Collection<String>>of(
            List.of(entry.term(), entry.id()),
            entry.aliases(),
            entry.tags(),
            entry.fields().keySet(),
            entry.fields().values())
        .flatMap(Collection::stream);
  }
}
