package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * Moves among the edges that leave one node of a trie. Everything that reads a trie does so through
 * cursors.
 *
 * <p>A cursor starts before the first edge. It is moved in one way only: forwards ({@link #next},
 * {@link #skipTo}), through one sieve, backwards ({@link #previous}) or by rank. Once a move has
 * returned false, it is on no edge. Not thread-safe.
 */
public abstract sealed class Cursor permits PackedCursor, MutableCursor {
  /** Above every byte. */
  public static final int NO_BYTE = 256;

  /** The bytes past the label that {@link #copyLabel} may overwrite. */
  static final int COPY_SLACK = Long.BYTES;

  static final int BEFORE_FIRST = -1;

  // Fields and not abstract methods, so that reading an edge costs no virtual call.
  int firstByte = BEFORE_FIRST;
  int labelLength;
  boolean leaf;
  double weight;
  long count;

  /** The label's first byte, unsigned; -1 before the first move. */
  public final int firstByte() {
    return firstByte;
  }

  /** Whether the edge ends a key. Its label then ends with {@link Trie#END}. */
  public final boolean isLeaf() {
    return leaf;
  }

  /** The best weight on or below the edge; negative infinity if there are only deletions. */
  public final double weight() {
    return weight;
  }

  /** The sum of the counts of the leaves on or below the edge. */
  public final long count() {
    return count;
  }

  /** Moves to the next edge in byte order. */
  public abstract boolean next();

  /** As {@link #next}, but may pass over edges that lead to no key that the sieve wants. */
  public abstract boolean next(Sieve sieve);

  /**
   * Passes over the coming edges whose first byte is below {@code least}, and returns the first
   * byte of the one that {@link #next} will then move to, or {@link #NO_BYTE}. It is on no edge
   * meanwhile.
   */
  public abstract int skipTo(int least);

  /** Moves to the previous edge in byte order; the first move is to the last edge. */
  public abstract boolean previous();

  /**
   * Moves to the next edge in the rank order of their best leaves, passing over deletions; false
   * also if its weight is below {@code floor}.
   */
  abstract boolean nextBest(double floor);

  /**
   * Orders this edge and another of its trie and weight: negative if this one's best leaf wins, and
   * 0 if their paths are to decide.
   */
  abstract int breakTie(Cursor other);

  /**
   * The leaves below this branch, whose path is {@code path[0, depth)}, best first. If {@code
   * leaves} is no more than {@link RankedLeaves#FEW}, the ranking may give up after so many.
   */
  public RankedLeaves rankBelow(byte[] path, int depth, int leaves) {
    return new CursorRanking(children(null), path, depth);
  }

  /** The leaves below this branch in key order, if there is a faster way to them than cursors. */
  @Nullable Scan scanBelow(byte[] path, int depth) {
    return null;
  }

  /** A cursor over the edges below this branch, made of {@code reuse} if given, even of itself. */
  public abstract Cursor children(@Nullable Cursor reuse);

  /** This leaf's value; null for a deletion. */
  public abstract byte @Nullable [] value();

  /** This leaf, whose key is given; or if it is a pointer, the leaf of {@code entries} it names. */
  public abstract Leaf leaf(byte[] key, Trie entries);

  abstract void copyLabel(byte[] to, int at);
}
