package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The choices that are fixed for an index's life. Immutable: each {@code with} method returns a
 * copy.
 */
public final class IndexOptions {
  private final Matching matching;
  private final Infix infix;

  private IndexOptions(Matching matching, Infix infix) {
    this.matching = requireNonNull(matching, "matching");
    this.infix = requireNonNull(infix, "infix");
  }

  /** Returns {@link Matching#FOLDED} and {@link Infix#NONE}. */
  public static IndexOptions defaults() {
    return new IndexOptions(Matching.FOLDED, Infix.NONE);
  }

  /** Sets how terms are compared. */
  public IndexOptions withMatching(Matching matching) {
    return new IndexOptions(matching, infix);
  }

  /** Sets where a suggestion may begin to match. */
  public IndexOptions withInfix(Infix infix) {
    return new IndexOptions(matching, infix);
  }

  /** Returns how terms are compared. */
  public Matching matching() {
    return matching;
  }

  /** Returns where a suggestion may begin to match. */
  public Infix infix() {
    return infix;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IndexOptions options
        && matching == options.matching
        && infix == options.infix;
  }

  @Override
  public int hashCode() {
    return Objects.hash(matching, infix);
  }

  @Override
  public String toString() {
    return "IndexOptions[matching=" + matching + ", infix=" + infix + "]";
  }
}
