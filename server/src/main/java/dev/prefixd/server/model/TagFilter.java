package dev.prefixd.server.model;

import java.util.Collections;
import java.util.List;

/**
 * Passes entries that have every tag of {@code all}, one of {@code any} unless that is empty, and
 * no tag of {@code none}.
 */
public record TagFilter(List<String> all, List<String> any, List<String> none) {
  public static final TagFilter NONE = new TagFilter(List.of(), List.of());

  public TagFilter(List<String> all, List<String> any) {
    this(all, any, List.of());
  }

  @SuppressWarnings("ReferenceEquality") // A short cut for nearly every result.
  public boolean isEmpty() {
    return this == NONE || (all.isEmpty() && any.isEmpty() && none.isEmpty());
  }

  public boolean passes(List<String> tags) {
    return isEmpty()
        || (tags.containsAll(all)
            && (any.isEmpty() || !Collections.disjoint(tags, any))
            && Collections.disjoint(tags, none));
  }
}
