package dev.prefixd.server.model;

import com.google.common.collect.ImmutableSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Passes entries that have every tag of {@code all}, one of {@code any} unless that is empty, and
 * no tag of {@code none}.
 */
public record TagFilter(Set<String> all, Set<String> any, Set<String> none) {
  public static final TagFilter NONE = new TagFilter(List.of(), List.of());

  public TagFilter(List<String> all, List<String> any) {
    this(all, any, List.of());
  }

  public TagFilter(List<String> all, List<String> any, List<String> none) {
    this(ImmutableSet.copyOf(all), ImmutableSet.copyOf(any), ImmutableSet.copyOf(none));
  }

  /** The same filter, which also requires this tag. */
  public TagFilter and(String tag) {
    return new TagFilter(ImmutableSet.<String>builder().addAll(all).add(tag).build(), any, none);
  }

  @SuppressWarnings("ReferenceEquality") // A short cut for nearly every result.
  public boolean isEmpty() {
    return this == NONE || (all.isEmpty() && any.isEmpty() && none.isEmpty());
  }

  public boolean passes(List<String> tags) {
    return isEmpty()
        || (tags.containsAll(all)
            && (any.isEmpty() || !Collections.disjoint(any, tags))
            && Collections.disjoint(none, tags));
  }
}
