package dev.prefixd.server.model;

import com.google.common.collect.ImmutableSortedMap;
import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One record of an index. Its text is well-formed and within the contract's limits. Immutable.
 *
 * <p>Every result is one of these, so it is kept small. A term read from a trie stays in UTF-8,
 * which is how it goes to a client, and becomes a {@code String} only if someone asks.
 */
public final class Entry {
  /** What most entries do without. */
  private record Details(
      String id,
      ByteString payload,
      List<String> tags,
      List<String> aliases,
      Map<String, String> fields,
      @Nullable Location location) {
    static final Details NONE =
        new Details("", ByteString.EMPTY, List.of(), List.of(), Map.of(), null);

    static Details of(
        String id,
        ByteString payload,
        List<String> tags,
        List<String> aliases,
        Map<String, String> fields,
        @Nullable Location location) {
      boolean none =
          id.isEmpty()
              && payload.isEmpty()
              && tags.isEmpty()
              && aliases.isEmpty()
              && fields.isEmpty()
              && location == null;
      return none
          ? NONE
          : new Details(
              id,
              payload,
              List.copyOf(tags),
              List.copyOf(aliases),
              ImmutableSortedMap.copyOf(fields),
              location);
    }
  }

  private final byte @Nullable [] termUtf8;
  private final double weight;
  private final Details details;

  /** Set from the start unless {@link #termUtf8} is. A race only decodes that twice. */
  private @Nullable String term;

  public Entry(
      String term,
      String id,
      double weight,
      ByteString payload,
      List<String> tags,
      List<String> aliases) {
    this(term, null, weight, Details.of(id, payload, tags, aliases, Map.of(), null));
  }

  private Entry(@Nullable String term, byte @Nullable [] termUtf8, double weight, Details details) {
    this.term = term;
    this.termUtf8 = termUtf8;
    // Adding zero turns -0.0 into 0.0, so that weights which compare equal are equal.
    this.weight = weight + 0.0;
    this.details = details;
  }

  public static Entry of(String term, double weight) {
    return new Entry(term, null, weight, Details.NONE);
  }

  public static Entry of(String term, String id, double weight) {
    return new Entry(term, id, weight, ByteString.EMPTY, List.of(), List.of());
  }

  /** Takes over the array, which must be well-formed. */
  public static Entry ofUtf8(byte[] term, double weight) {
    return new Entry(null, term, weight, Details.NONE);
  }

  public String term() {
    String decoded = term;
    if (decoded == null) {
      decoded = new String(termUtf8, StandardCharsets.UTF_8);
      term = decoded;
    }
    return decoded;
  }

  /** Not to be modified. */
  public byte[] termUtf8() {
    return termUtf8 == null ? term().getBytes(StandardCharsets.UTF_8) : termUtf8;
  }

  public String id() {
    return details.id;
  }

  public double weight() {
    return weight;
  }

  public ByteString payload() {
    return details.payload;
  }

  public List<String> tags() {
    return details.tags;
  }

  public List<String> aliases() {
    return details.aliases;
  }

  /** In the order of their names. */
  public Map<String, String> fields() {
    return details.fields;
  }

  public @Nullable Location location() {
    return details.location;
  }

  /** Whether it has anything but a term and a weight. */
  @SuppressWarnings("ReferenceEquality") // Details.of makes no other empty one.
  public boolean hasDetails() {
    return details != Details.NONE;
  }

  /** The first format of stored data that can hold it. */
  public int format() {
    return fields().isEmpty() && location() == null ? 1 : 3;
  }

  public static int format(List<Entry> entries) {
    int format = 1;
    for (Entry entry : entries) {
      format = Math.max(format, entry.format());
    }
    return format;
  }

  public EntryKey key() {
    return new EntryKey(term(), id());
  }

  public Entry withWeight(double newWeight) {
    return new Entry(term, termUtf8, newWeight, details);
  }

  public Entry withTerm(String newTerm) {
    return new Entry(newTerm, null, weight, details);
  }

  public Entry withId(String newId) {
    return withDetails(newId, payload(), tags(), aliases());
  }

  public Entry withDetails(String id, ByteString payload, List<String> tags, List<String> aliases) {
    return new Entry(
        term, termUtf8, weight, Details.of(id, payload, tags, aliases, fields(), location()));
  }

  public Entry withFields(Map<String, String> fields, @Nullable Location location) {
    return new Entry(
        term, termUtf8, weight, Details.of(id(), payload(), tags(), aliases(), fields, location));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry that
        && weight == that.weight
        && term().equals(that.term())
        && details.equals(that.details);
  }

  @Override
  public int hashCode() {
    return Objects.hash(term(), weight, details);
  }

  @Override
  public String toString() {
    return "Entry[" + term() + ", " + weight + (hasDetails() ? ", " + details : "") + "]";
  }
}
