package dev.prefixd.client;

import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A change to parts of one entry. What it does not name stays, and removals apply before additions.
 * Immutable: each {@code with} method returns a copy that makes one more change.
 */
public final class EntryUpdate {
  final dev.prefixd.v1.EntryUpdate message;

  private EntryUpdate(dev.prefixd.v1.EntryUpdate.Builder message) {
    this.message = message.build();
  }

  /** Returns an update of this entry that changes nothing yet. */
  public static EntryUpdate of(EntryKey key) {
    return new EntryUpdate(dev.prefixd.v1.EntryUpdate.newBuilder().setKey(key.message));
  }

  /** Does as {@link #of} in an {@link Identity#ID} index. */
  public static EntryUpdate ofId(String id) {
    return of(EntryKey.ofId(id));
  }

  /** Renames the entry. */
  public EntryUpdate withTerm(String term) {
    return new EntryUpdate(message.toBuilder().setTerm(Arguments.text("term", term)));
  }

  /** Replaces the weight. */
  public EntryUpdate withWeight(double weight) {
    return new EntryUpdate(message.toBuilder().setWeight(weight));
  }

  /** Sets what is added to the weight, after any replacement. */
  public EntryUpdate withDelta(double delta) {
    return new EntryUpdate(message.toBuilder().setDelta(delta));
  }

  /** Replaces the payload. */
  public EntryUpdate withPayload(byte[] payload) {
    return new EntryUpdate(message.toBuilder().setPayload(ByteString.copyFrom(payload)));
  }

  /** Replaces the payload with a text's UTF-8. */
  public EntryUpdate withPayload(String payload) {
    return withPayload(Arguments.text("payload", payload).getBytes(StandardCharsets.UTF_8));
  }

  /** Replaces the location. */
  public EntryUpdate withLocation(Location location) {
    return new EntryUpdate(
        message.toBuilder().clearRemoveLocation().setLocation(location.message()));
  }

  /** Removes the location. */
  public EntryUpdate withLocationRemoved() {
    return new EntryUpdate(message.toBuilder().clearLocation().setRemoveLocation(true));
  }

  /** Adds a field, or replaces its value. */
  public EntryUpdate withField(String name, String value) {
    return withFields(Map.of(name, value));
  }

  /** Adds fields, or replaces their values. The entry's other fields stay. */
  public EntryUpdate withFields(Map<String, String> fields) {
    return new EntryUpdate(message.toBuilder().putAllSetFields(Arguments.fields(fields)));
  }

  /** See {@link #withFieldsRemoved(Collection)}. */
  public EntryUpdate withFieldsRemoved(String... names) {
    return withFieldsRemoved(List.of(names));
  }

  /** Removes fields. */
  public EntryUpdate withFieldsRemoved(Collection<String> names) {
    return new EntryUpdate(message.toBuilder().addAllRemoveFields(Arguments.texts("names", names)));
  }

  /** See {@link #withTagsAdded(Collection)}. */
  public EntryUpdate withTagsAdded(String... tags) {
    return withTagsAdded(List.of(tags));
  }

  /** Appends the tags that the entry lacks. */
  public EntryUpdate withTagsAdded(Collection<String> tags) {
    return new EntryUpdate(message.toBuilder().addAllAddTags(Arguments.texts("tags", tags)));
  }

  /** See {@link #withTagsRemoved(Collection)}. */
  public EntryUpdate withTagsRemoved(String... tags) {
    return withTagsRemoved(List.of(tags));
  }

  /** Removes tags. */
  public EntryUpdate withTagsRemoved(Collection<String> tags) {
    return new EntryUpdate(message.toBuilder().addAllRemoveTags(Arguments.texts("tags", tags)));
  }

  /** See {@link #withAliasesAdded(Collection)}. */
  public EntryUpdate withAliasesAdded(String... aliases) {
    return withAliasesAdded(List.of(aliases));
  }

  /** Appends the aliases that the entry lacks. */
  public EntryUpdate withAliasesAdded(Collection<String> aliases) {
    return new EntryUpdate(
        message.toBuilder().addAllAddAliases(Arguments.texts("aliases", aliases)));
  }

  /** See {@link #withAliasesRemoved(Collection)}. */
  public EntryUpdate withAliasesRemoved(String... aliases) {
    return withAliasesRemoved(List.of(aliases));
  }

  /** Removes aliases. */
  public EntryUpdate withAliasesRemoved(Collection<String> aliases) {
    return new EntryUpdate(
        message.toBuilder().addAllRemoveAliases(Arguments.texts("aliases", aliases)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EntryUpdate update && message.equals(update.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    return "EntryUpdate[" + message.toString().strip().replaceAll("\n *", " ") + "]";
  }
}
