package dev.prefixd.server.model;

import org.jspecify.annotations.Nullable;

/**
 * Asks for matches in entry order.
 *
 * @param startAt the text to begin at, inclusive; empty for the first match
 * @param after the entry to resume after, which need not exist any more
 */
public record SearchQuery(
    Match match, TagFilter filter, boolean descending, String startAt, @Nullable EntryKey after) {

  public static SearchQuery of(Match match) {
    return new SearchQuery(match, TagFilter.NONE, false, "", null);
  }
}
