package dev.prefixd.client;

import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One record of an index, identified as the index's {@link Identity} says. Immutable: each {@code
 * with} method returns a copy. Text with an unpaired surrogate is refused at once with {@link
 * PrefixException.InvalidArgument}; the limits named here are checked by the server.
 */
public final class Entry {
  final dev.prefixd.v1.Entry message;

  Entry(dev.prefixd.v1.Entry message) {
    this.message = message;
  }

  /** Returns an entry of weight 0. */
  public static Entry of(String term) {
    return of(term, 0);
  }

  /** Returns an entry. The term has 1 to 4,096 bytes of UTF-8, and the weight is finite. */
  public static Entry of(String term, double weight) {
    return new Entry(
        dev.prefixd.v1.Entry.newBuilder()
            .setTerm(Arguments.text("term", term))
            .setWeight(weight)
            .build());
  }

  /** Sets what tells this entry from others of the same term: at most 256 bytes. */
  public Entry withId(String id) {
    return new Entry(message.toBuilder().setId(Arguments.text("id", id)).build());
  }

  /** Sets the weight. Higher ranks first. */
  public Entry withWeight(double weight) {
    return new Entry(message.toBuilder().setWeight(weight).build());
  }

  /** Sets the bytes that are stored and returned, but never searched: at most 64 KiB. */
  public Entry withPayload(byte[] payload) {
    return new Entry(message.toBuilder().setPayload(ByteString.copyFrom(payload)).build());
  }

  /** Sets the payload to a text's UTF-8. */
  public Entry withPayload(String payload) {
    return withPayload(Arguments.text("payload", payload).getBytes(StandardCharsets.UTF_8));
  }

  /** See {@link #withTags(Collection)}. */
  public Entry withTags(String... tags) {
    return withTags(List.of(tags));
  }

  /** Sets the labels that queries can filter by: at most 64, of 1 to 256 bytes. */
  public Entry withTags(Collection<String> tags) {
    return new Entry(
        message.toBuilder().clearTags().addAllTags(Arguments.texts("tags", tags)).build());
  }

  /** See {@link #withAliases(Collection)}. */
  public Entry withAliases(String... aliases) {
    return withAliases(List.of(aliases));
  }

  /**
   * Sets other names under which the entry is suggested: at most 1,024, each limited as a term is.
   */
  public Entry withAliases(Collection<String> aliases) {
    return new Entry(
        message.toBuilder()
            .clearAliases()
            .addAllAliases(Arguments.texts("aliases", aliases))
            .build());
  }

  /**
   * Sets the named texts that are stored and returned, and searched if they are {@linkplain
   * IndexOptions#withSearchFields(Collection) search fields}: at most 32. A name matches {@code
   * [A-Za-z0-9_.-]{1,64}}. A value has at most 4 KiB, and all together 64 KiB.
   */
  public Entry withFields(Map<String, String> fields) {
    return new Entry(
        message.toBuilder().clearFields().putAllFields(Arguments.fields(fields)).build());
  }

  /** Sets one {@linkplain #withFields field}, and keeps the others. */
  public Entry withField(String name, String value) {
    return new Entry(
        message.toBuilder().putAllFields(Arguments.fields(Map.of(name, value))).build());
  }

  /** Sets where the entry is, which a {@link Matching#RELEVANCE} index can rank by. */
  public Entry withLocation(Location location) {
    return new Entry(message.toBuilder().setLocation(location.message()).build());
  }

  /** Returns the term, exactly as it was put. */
  public String term() {
    return message.getTerm();
  }

  /** Returns the id, which is empty by default. */
  public String id() {
    return message.getId();
  }

  /** Returns the term and id. */
  public EntryKey key() {
    return EntryKey.of(term(), id());
  }

  /** Returns the weight. */
  public double weight() {
    return message.getWeight();
  }

  /** Returns a copy of the payload, which is empty by default. */
  public byte[] payload() {
    return message.getPayload().toByteArray();
  }

  /** Returns the payload read as UTF-8. */
  public String payloadText() {
    return message.getPayload().toStringUtf8();
  }

  /** Returns the tags. */
  public List<String> tags() {
    return List.copyOf(message.getTagsList());
  }

  /** Returns the aliases. */
  public List<String> aliases() {
    return List.copyOf(message.getAliasesList());
  }

  /** Returns the fields, in the order of their names. */
  public Map<String, String> fields() {
    return Collections.unmodifiableMap(new TreeMap<>(message.getFieldsMap()));
  }

  /** Returns the location, if the entry has one. */
  public Optional<Location> location() {
    dev.prefixd.v1.Location point = message.getLocation();
    return message.hasLocation()
        ? Optional.of(new Location(point.getLatitude(), point.getLongitude()))
        : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry entry && message.equals(entry.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    return "Entry[term="
        + term()
        + (id().isEmpty() ? "" : ", id=" + id())
        + ", weight="
        + weight()
        + (message.getPayload().isEmpty()
            ? ""
            : ", payload=" + message.getPayload().size() + " bytes")
        + (message.getTagsCount() == 0 ? "" : ", tags=" + tags())
        + (message.getAliasesCount() == 0 ? "" : ", aliases=" + aliases())
        + (message.getFieldsCount() == 0 ? "" : ", fields=" + fields())
        + location().map(at -> ", location=" + at.latitude() + "," + at.longitude()).orElse("")
        + "]";
  }
}
