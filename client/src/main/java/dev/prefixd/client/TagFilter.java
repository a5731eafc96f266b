package dev.prefixd.client;

import dev.prefixd.v1.DeleteMatchingRequest;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks entries by their tags. Immutable: each {@code with} method returns a copy. */
public final class TagFilter {
  final DeleteMatchingRequest request;

  private TagFilter(DeleteMatchingRequest.Builder request) {
    this.request = request.build();
  }

  /** See {@link #tags(Collection)}. */
  public static TagFilter tags(String... tags) {
    return tags(List.of(tags));
  }

  /** Picks the entries that have all of these tags. */
  public static TagFilter tags(Collection<String> tags) {
    return new TagFilter(
        DeleteMatchingRequest.newBuilder().addAllTags(Arguments.texts("tags", tags)));
  }

  /** See {@link #anyTags(Collection)}. */
  public static TagFilter anyTags(String... tags) {
    return anyTags(List.of(tags));
  }

  /** Picks the entries that have at least one of these tags. */
  public static TagFilter anyTags(Collection<String> tags) {
    return tags().withAnyTags(tags);
  }

  /** See {@link #withAnyTags(Collection)}. */
  public TagFilter withAnyTags(String... tags) {
    return withAnyTags(List.of(tags));
  }

  /** Picks only entries that have at least one of these tags. None means no such condition. */
  public TagFilter withAnyTags(Collection<String> tags) {
    return new TagFilter(
        request.toBuilder().clearAnyTags().addAllAnyTags(Arguments.texts("anyTags", tags)));
  }

  /** See {@link #withNotTags(Collection)}. */
  public TagFilter withNotTags(String... tags) {
    return withNotTags(List.of(tags));
  }

  /** Leaves out the entries that have any of these tags. */
  public TagFilter withNotTags(Collection<String> tags) {
    return new TagFilter(
        request.toBuilder().clearNotTags().addAllNotTags(Arguments.texts("notTags", tags)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TagFilter filter && request.equals(filter.request);
  }

  @Override
  public int hashCode() {
    return request.hashCode();
  }

  @Override
  public String toString() {
    return "TagFilter[" + request.toString().strip().replace("\n", ", ") + "]";
  }
}
