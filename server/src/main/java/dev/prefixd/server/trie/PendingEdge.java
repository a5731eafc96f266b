package dev.prefixd.server.trie;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An edge whose subtree is written and whose own record is not yet. Its writer reuses it. */
final class PendingEdge {
  static final long NOWHERE = -1;

  /** The label lies in the writer's array of labels. */
  int labelAt;

  int labelLength;
  double weight;

  /** 1 for a leaf, and more for a branch. */
  long count;

  /** That of a branch's block or a leaf's value. */
  long position;

  /**
   * In a trie with a {@link TieOrder}, the part of its best leaf's key that breaks ties. It is
   * asked for only on a tie, since finding it may take a descent.
   */
  @Nullable Supplier<byte[]> tie;

  /** Siblings that this leaves level rank in byte order. */
  boolean outranks(PendingEdge other) {
    if (weight != other.weight || tie == null || other.tie == null) {
      return Leaf.compareWeights(weight, other.weight) < 0;
    }
    return Leaf.compareRank(weight, tie.get(), other.weight, other.tie.get()) < 0;
  }
}
