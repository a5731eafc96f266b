package dev.prefixd.server.trie.rank;

import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Subtree;
import dev.prefixd.server.trie.TieOrder;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An edge that is level with others as far as an {@link EdgeQueue} can tell. Such edges compare in
 * rank order, by the cheapest means that decides: weights, paths, and last their best keys.
 */
final class TiedEdge implements Comparable<TiedEdge> {
  final int slot;

  private final EdgeQueue queue;
  private final double weight;
  private final BestFirst.Judge judge;
  private byte @Nullable [] tie;

  /** The first bytes of the tie as a number, which settles most comparisons. */
  private long tieStart;

  TiedEdge(EdgeQueue queue, int slot, BestFirst.Judge judge) {
    this.queue = queue;
    this.slot = slot;
    weight = queue.weight(slot);
    this.judge = judge;
  }

  @Override
  public int compareTo(TiedEdge other) {
    int order = Leaf.compareWeights(weight, other.weight);
    if (order == 0 && judge.trie().ties() == null && other.judge.trie().ties() == null) {
      order = comparePaths(other);
    }
    if (order != 0) {
      return order;
    }
    byte[] key = tie();
    byte[] otherKey = other.tie();
    return tieStart != other.tieStart
        ? Long.compareUnsigned(tieStart, other.tieStart)
        : Leaf.compareRank(weight, key, weight, otherKey);
  }

  /** Zero if one block's path starts with the other's. */
  private int comparePaths(TiedEdge other) {
    int from = queue.pathAt(slot) + judge.skipped();
    int otherFrom = queue.pathAt(other.slot) + other.judge.skipped();
    int length = Math.min(queue.pathEnd(slot) - from, queue.pathEnd(other.slot) - otherFrom);
    byte[] paths = queue.paths(0);
    return length <= 0
        ? 0
        : Arrays.compareUnsigned(paths, from, from + length, paths, otherFrom, otherFrom + length);
  }

  /** The part of the best key below the edge that breaks ties. It costs one descent. */
  private byte[] tie() {
    if (tie == null) {
      Trie trie = judge.trie();
      byte[] path = Arrays.copyOfRange(queue.paths(0), queue.pathAt(slot), queue.pathEnd(slot));
      Subtree block =
          new Subtree(trie.bytes(), queue.block(slot), weight, trie.count(), path, path.length);
      TieOrder order = trie.ties();
      tie = block.bestKeyFrom(order == null ? any -> judge.skipped() : order, queue.record(slot));
      tieStart = Long.reverseBytes((long) ByteSink.LONGS.get(Arrays.copyOf(tie, Long.BYTES), 0));
    }
    return tie;
  }
}
