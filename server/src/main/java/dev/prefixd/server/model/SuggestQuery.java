package dev.prefixd.server.model;

import java.util.List;

/**
 * Asks for the best matches.
 *
 * @param limit at least 1
 * @param maxEdits 0 to 2, or {@link #EDITS_BY_LENGTH}; 0 with a pattern
 * @param offset how many of the best to skip
 */
public record SuggestQuery(
    Match match,
    TagFilter filter,
    int limit,
    int maxEdits,
    boolean distinct,
    Ranking ranking,
    List<Boost> boosts,
    int offset) {
  /** Allows more edits the more has been typed. */
  public static final int EDITS_BY_LENGTH = -1;

  public SuggestQuery(Match match, TagFilter filter, int limit, int maxEdits, boolean distinct) {
    this(match, filter, limit, maxEdits, distinct, Ranking.DEFAULT, List.of(), 0);
  }

  public static SuggestQuery of(Match match, int limit) {
    return new SuggestQuery(match, TagFilter.NONE, limit, 0, false);
  }
}
