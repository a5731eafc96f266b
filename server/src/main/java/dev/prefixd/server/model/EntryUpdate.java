package dev.prefixd.server.model;

import com.google.common.collect.ImmutableSortedMap;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A change to some parts of one entry. A part that is null or empty stays as it is, and removals
 * apply before additions.
 *
 * @param delta added to the weight, after any replacement
 */
public record EntryUpdate(
    EntryKey key,
    @Nullable String term,
    @Nullable Double weight,
    double delta,
    @Nullable ByteString payload,
    @Nullable Location location,
    boolean removeLocation,
    Map<String, String> setFields,
    List<String> removeFields,
    List<String> addTags,
    List<String> removeTags,
    List<String> addAliases,
    List<String> removeAliases) {
  public EntryUpdate {
    setFields = ImmutableSortedMap.copyOf(setFields);
    removeFields = List.copyOf(removeFields);
    addTags = List.copyOf(addTags);
    removeTags = List.copyOf(removeTags);
    addAliases = List.copyOf(addAliases);
    removeAliases = List.copyOf(removeAliases);
  }

  /** What an entry becomes, which may be past a limit. */
  public Entry applyTo(Entry old) {
    Map<String, String> fields = old.fields();
    if (!setFields.isEmpty() || !removeFields.isEmpty()) {
      fields = new TreeMap<>(fields);
      removeFields.forEach(fields::remove);
      fields.putAll(setFields);
    }
    return (term == null ? old : old.withTerm(term))
        .withWeight((weight == null ? old.weight() : weight) + delta)
        .withDetails(
            old.id(),
            payload == null ? old.payload() : payload,
            edited(old.tags(), removeTags, addTags),
            edited(old.aliases(), removeAliases, addAliases))
        .withFields(fields, location != null || removeLocation ? location : old.location());
  }

  private static List<String> edited(List<String> old, List<String> removed, List<String> added) {
    if (removed.isEmpty() && added.isEmpty()) {
      return old;
    }
    List<String> texts = new ArrayList<>(old);
    texts.removeAll(new HashSet<>(removed));
    Set<String> held = new HashSet<>(texts);
    for (String text : added) {
      if (held.add(text)) {
        texts.add(text);
      }
    }
    return texts;
  }
}
