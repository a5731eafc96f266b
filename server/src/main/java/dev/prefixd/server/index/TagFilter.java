package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import java.util.Collections;
import java.util.List;

/**
 * Passes entries that have every tag of {@code all}, and one of {@code any} unless that is empty.
 */
public record TagFilter(List<String> all, List<String> any) {
  public static final TagFilter NONE = new TagFilter(List.of(), List.of());

  @SuppressWarnings("ReferenceEquality") // A short cut for nearly every result.
  boolean isEmpty() {
    return this == NONE || (all.isEmpty() && any.isEmpty());
  }

  boolean passes(Leaf entry) {
    return isEmpty() || passes(EntryCodec.decode(entry));
  }

  boolean passes(Entry entry) {
    return isEmpty()
        || (entry.tags().containsAll(all)
            && (any.isEmpty() || !Collections.disjoint(entry.tags(), any)));
  }
}
