package dev.prefixd.server.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the best matches.
 *
 * @param limit at least 1
 * @param maxEdits 0 to 2, {@link #EDITS_BY_LENGTH} or {@link #USUAL_EDITS}; none with a pattern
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
    int offset,
    boolean allWords,
    @Nullable Near near) {
  /** Allows more edits the more has been typed. */
  public static final int EDITS_BY_LENGTH = -1;

  /** For a request that says nothing of edits: by length in a relevance index, and otherwise 0. */
  public static final int USUAL_EDITS = -2;

  public SuggestQuery(
      Match match,
      TagFilter filter,
      int limit,
      int maxEdits,
      boolean distinct,
      Ranking ranking,
      List<Boost> boosts,
      int offset) {
    this(match, filter, limit, maxEdits, distinct, ranking, boosts, offset, false, null);
  }

  public SuggestQuery(Match match, TagFilter filter, int limit, int maxEdits, boolean distinct) {
    this(match, filter, limit, maxEdits, distinct, Ranking.DEFAULT, List.of(), 0);
  }

  public static SuggestQuery of(Match match, int limit) {
    return new SuggestQuery(match, TagFilter.NONE, limit, USUAL_EDITS, false);
  }

  /**
   * The query as one kind of index reads it, with no {@link #USUAL_EDITS}.
   *
   * @throws RejectedException naming a field that this kind does not take
   */
  public SuggestQuery in(Matching matching) {
    boolean relevance = matching == Matching.RELEVANCE;
    if (relevance && ranking != Ranking.DEFAULT) {
      throw invalid("ranking cannot be set in a MATCHING_RELEVANCE index, which ranks by a score");
    }
    if (!relevance && (allWords || near != null)) {
      throw invalid((allWords ? "all_words" : "near") + " needs a MATCHING_RELEVANCE index");
    }
    for (int i = 0; !relevance && i < boosts.size(); i++) {
      if (boosts.get(i).factor() < Limits.MIN_BOOST_FACTOR) {
        throw invalid(
            "boosts[%d].factor is below 1, which needs a MATCHING_RELEVANCE index".formatted(i));
      }
    }
    if (maxEdits != USUAL_EDITS && (maxEdits != EDITS_BY_LENGTH || !relevance)) {
      return this;
    }
    int edits = relevance && match.kind() == Match.Kind.PREFIX ? EDITS_BY_LENGTH : 0;
    return new SuggestQuery(
        match, filter, limit, edits, distinct, ranking, boosts, offset, allWords, near);
  }

  private static RejectedException invalid(String message) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, message);
  }
}
