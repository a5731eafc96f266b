package dev.prefixd.client;

import dev.prefixd.v1.SearchRequest;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What to list in entry order. Immutable: each {@code with} method returns a copy. */
public final class SearchQuery {
  final SearchRequest request;

  private SearchQuery(SearchRequest.Builder request) {
    this.request = request.build();
  }

  /**
   * Matches the terms that start with a prefix; the empty one matches all. In a folded index a
   * trailing space means that the word ends there.
   */
  public static SearchQuery prefix(String prefix) {
    return new SearchQuery(SearchRequest.newBuilder().setPrefix(Arguments.text("prefix", prefix)));
  }

  /** Matches the terms that equal a text under the index's {@link Matching}. */
  public static SearchQuery whole(String text) {
    return new SearchQuery(prefix(text).request.toBuilder().setWhole(true));
  }

  /**
   * Matches whole terms against a pattern of 1 to 256 code points, with {@code ?}, {@code *},
   * {@code [abc]}, {@code [a-f]}, and a backslash to escape.
   */
  public static SearchQuery pattern(String pattern) {
    return new SearchQuery(SearchRequest.newBuilder().setPattern(Arguments.pattern(pattern)));
  }

  /** Sets the most entries. The default, 0, means all. */
  public SearchQuery withLimit(int limit) {
    return new SearchQuery(request.toBuilder().setLimit(Arguments.unsigned("limit", limit)));
  }

  /** Reverses the order. */
  public SearchQuery withDescending(boolean descending) {
    return new SearchQuery(request.toBuilder().setDescending(descending));
  }

  /** Begins at this text, inclusive, in the direction of the search. */
  public SearchQuery withStartAt(String text) {
    return new SearchQuery(request.toBuilder().setStartAt(Arguments.text("startAt", text)));
  }

  /** Resumes at the {@link Page#nextCursor()} of the same query. Empty means the beginning. */
  public SearchQuery withCursor(String cursor) {
    return new SearchQuery(request.toBuilder().setCursor(Arguments.text("cursor", cursor)));
  }

  /** See {@link #withTags(Collection)}. */
  public SearchQuery withTags(String... tags) {
    return withTags(List.of(tags));
  }

  /** Lists only entries that have all of these tags. */
  public SearchQuery withTags(Collection<String> tags) {
    return new SearchQuery(
        request.toBuilder().clearTags().addAllTags(Arguments.texts("tags", tags)));
  }

  /** See {@link #withAnyTags(Collection)}. */
  public SearchQuery withAnyTags(String... tags) {
    return withAnyTags(List.of(tags));
  }

  /** Lists only entries that have at least one of these tags. None means no filter. */
  public SearchQuery withAnyTags(Collection<String> tags) {
    return new SearchQuery(
        request.toBuilder().clearAnyTags().addAllAnyTags(Arguments.texts("anyTags", tags)));
  }

  /** See {@link #withNotTags(Collection)}. */
  public SearchQuery withNotTags(String... tags) {
    return withNotTags(List.of(tags));
  }

  /** Leaves out the entries that have any of these tags. */
  public SearchQuery withNotTags(Collection<String> tags) {
    return new SearchQuery(
        request.toBuilder().clearNotTags().addAllNotTags(Arguments.texts("notTags", tags)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SearchQuery query && request.equals(query.request);
  }

  @Override
  public int hashCode() {
    return request.hashCode();
  }

  @Override
  public String toString() {
    return "SearchQuery[" + request.toString().strip().replace("\n", ", ") + "]";
  }
}
