package dev.prefixd.server.trie;

/**
 * The leaves below a node, best first, for work proportional to the number taken.
 *
 * <p>Every edge knows its best leaf's rank, so the best leaf of all is found by following best
 * edges down. The edges passed over on the way join a queue, whose head leads to the next leaf.
 */
public interface RankedLeaves {
  /** Up to this many leaves, a ranking is faster for knowing how many will be taken. */
  int FEW = EdgeQueue.MAX_CAPACITY;

  /** Moves to the next leaf, unless its weight is below {@code floor}, which must never fall. */
  boolean next(double floor);

  /** The current leaf's key, to keep. */
  byte[] key();

  /** The current leaf, or the leaf of {@code entries} that it points to. */
  Leaf leaf(Trie entries);

  /** Gives up the edges just passed over that share the first {@code length} bytes of the key. */
  void skipSharing(int length);

  /**
   * Whether {@link #next} returned false although leaves may be left, because more were taken than
   * foreseen or because the queue grew too long.
   */
  boolean gaveUp();
}
