package dev.prefixd.server.index;

/**
 * Asks for the best matches.
 *
 * @param limit at least 1
 * @param maxEdits 0 to 2, or {@link #EDITS_BY_LENGTH}; 0 with a pattern
 */
public record SuggestQuery(
    Match match, TagFilter filter, int limit, int maxEdits, boolean distinct) {

  /** Allows more edits the more has been typed. */
  public static final int EDITS_BY_LENGTH = -1;

  public static SuggestQuery of(Match match, int limit) {
    return new SuggestQuery(match, TagFilter.NONE, limit, 0, false);
  }
}
