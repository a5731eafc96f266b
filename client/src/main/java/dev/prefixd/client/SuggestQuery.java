package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.v1.Boost;
import dev.prefixd.v1.SuggestRequest;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What to suggest. Immutable: each {@code with} method returns a copy. */
public final class SuggestQuery {
  final SuggestRequest request;

  private SuggestQuery(SuggestRequest.Builder request) {
    this.request = request.build();
  }

  /**
   * Matches the start of a term or alias, and later words or substrings if the index has {@link
   * Infix}. In a {@link Matching#WORDS} index each of up to 16 typed words starts a word of the
   * text, in any order. Except in an exact index, a trailing space means that the word ends there.
   */
  public static SuggestQuery prefix(String prefix) {
    return new SuggestQuery(
        SuggestRequest.newBuilder().setPrefix(Arguments.text("prefix", prefix)));
  }

  /** Matches a whole term or alias. With {@link #withFuzzy typos} that is a spell checker. */
  public static SuggestQuery whole(String text) {
    return new SuggestQuery(prefix(text).request.toBuilder().setWhole(true));
  }

  /**
   * Matches a whole term or alias against a {@linkplain SearchQuery#pattern pattern}, without
   * typos.
   */
  public static SuggestQuery pattern(String pattern) {
    return new SuggestQuery(SuggestRequest.newBuilder().setPattern(Arguments.pattern(pattern)));
  }

  /** Sets the most suggestions, up to 1,000. The default, 0, means ten. */
  public SuggestQuery withLimit(int limit) {
    return new SuggestQuery(request.toBuilder().setLimit(Arguments.unsigned("limit", limit)));
  }

  /**
   * Allows typos: no edit for up to 2 code points typed, 1 for 3 to 5, else 2. An edit inserts,
   * deletes or replaces a code point, or swaps two neighbours. Fewer edits rank first.
   *
   * <p>A {@link Matching#WORDS} index allows each word no edit for up to 3 code points, 1 for 4 to
   * 7, else 2; none in a word with a digit; and 2 in all. A {@link Matching#RELEVANCE} index allows
   * typos without this.
   */
  public SuggestQuery withFuzzy(boolean fuzzy) {
    return new SuggestQuery(request.toBuilder().setFuzzy(fuzzy));
  }

  /**
   * Allows 0, 1 or 2 edits, whatever {@link #withFuzzy} says. In a {@link Matching#RELEVANCE} index
   * it caps the typos of each word.
   */
  public SuggestQuery withMaxEdits(int maxEdits) {
    return new SuggestQuery(
        request.toBuilder().setMaxEdits(Arguments.unsigned("maxEdits", maxEdits)));
  }

  /** Keeps only the best entry of each term. */
  public SuggestQuery withDistinct(boolean distinct) {
    return new SuggestQuery(request.toBuilder().setDistinct(distinct));
  }

  /** See {@link #withTags(Collection)}. */
  public SuggestQuery withTags(String... tags) {
    return withTags(List.of(tags));
  }

  /** Suggests only entries that have all of these tags. */
  public SuggestQuery withTags(Collection<String> tags) {
    return new SuggestQuery(
        request.toBuilder().clearTags().addAllTags(Arguments.texts("tags", tags)));
  }

  /** See {@link #withAnyTags(Collection)}. */
  public SuggestQuery withAnyTags(String... tags) {
    return withAnyTags(List.of(tags));
  }

  /** Suggests only entries that have at least one of these tags. None means no filter. */
  public SuggestQuery withAnyTags(Collection<String> tags) {
    return new SuggestQuery(
        request.toBuilder().clearAnyTags().addAllAnyTags(Arguments.texts("anyTags", tags)));
  }

  /** See {@link #withNotTags(Collection)}. */
  public SuggestQuery withNotTags(String... tags) {
    return withNotTags(List.of(tags));
  }

  /** Leaves out the entries that have any of these tags. */
  public SuggestQuery withNotTags(Collection<String> tags) {
    return new SuggestQuery(
        request.toBuilder().clearNotTags().addAllNotTags(Arguments.texts("notTags", tags)));
  }

  /**
   * Adds a boost to those that the query has. An entry with a positive weight ranks as that weight
   * times the largest factor among its tags. In a {@link Matching#RELEVANCE} index each boost that
   * fits adds the logarithm of its factor to the score.
   *
   * @param factor from 1, or from 0.000001 in a relevance index, to 1,000,000. A query may have 16
   *     boosts.
   */
  public SuggestQuery withBoost(String tag, double factor) {
    var boost = Boost.newBuilder().setTag(Arguments.text("tag", tag)).setFactor(factor);
    return new SuggestQuery(request.toBuilder().addBoosts(boost));
  }

  /**
   * Sets what comes before the weight. The default depends on the index, and a relevance index
   * takes none.
   */
  public SuggestQuery withRanking(Ranking ranking) {
    return new SuggestQuery(
        request.toBuilder()
            .setRanking(
                switch (requireNonNull(ranking, "ranking")) {
                  case WEIGHT -> dev.prefixd.v1.Ranking.RANKING_WEIGHT;
                  case EXACT_FIRST -> dev.prefixd.v1.Ranking.RANKING_EXACT_FIRST;
                  case START_FIRST -> dev.prefixd.v1.Ranking.RANKING_START_FIRST;
                }));
  }

  /** Skips this many of the best, for a later page. With the limit it may be at most 1,000. */
  public SuggestQuery withOffset(int offset) {
    return new SuggestQuery(request.toBuilder().setOffset(Arguments.unsigned("offset", offset)));
  }

  /**
   * Suggests only entries that match every typed word, typos allowed. For a {@link
   * Matching#RELEVANCE} index.
   */
  public SuggestQuery withAllWords(boolean allWords) {
    return new SuggestQuery(request.toBuilder().setAllWords(allWords));
  }

  /** Ranks nearer entries higher. For a {@link Matching#RELEVANCE} index. */
  public SuggestQuery withNear(Near near) {
    return new SuggestQuery(request.toBuilder().setNear(near.message));
  }

  /** Returns whether a server of the first release could give this query a wrong answer. */
  boolean isBeyondFirstRelease() {
    return request.getNotTagsCount() > 0
        || request.getBoostsCount() > 0
        || request.getOffset() > 0
        || request.getRankingValue() > dev.prefixd.v1.Ranking.RANKING_WEIGHT_VALUE;
  }

  /** Returns the prefix, whole text or pattern. */
  String text() {
    return request.getPattern().isEmpty() ? request.getPrefix() : request.getPattern();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SuggestQuery query && request.equals(query.request);
  }

  @Override
  public int hashCode() {
    return request.hashCode();
  }

  @Override
  public String toString() {
    return "SuggestQuery[" + request.toString().strip().replace("\n", ", ") + "]";
  }
}
