package dev.prefixd.client;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One page of a search. */
public final class Page {
  private final List<Entry> entries;
  private final @Nullable String nextCursor;

  Page(List<Entry> entries, @Nullable String nextCursor) {
    this.entries = List.copyOf(entries);
    this.nextCursor = nextCursor;
  }

  /** Returns the entries, in the order of the search. */
  public List<Entry> entries() {
    return entries;
  }

  /**
   * Returns what to give {@link SearchQuery#withCursor} for the next page, which may turn out
   * empty; or nothing if this page came up short of the limit. A cursor never expires, and is valid
   * on any node.
   */
  public Optional<String> nextCursor() {
    return Optional.ofNullable(nextCursor);
  }

  @Override
  public String toString() {
    return "Page[entries=" + entries + ", nextCursor=" + nextCursor + "]";
  }
}
