package dev.prefixd.server.trie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An edge that is level with others as far as an {@link EdgeQueue} can tell. Such edges compare in
 * rank order, by the cheapest means that decides: weights, routes, paths, and last their best keys.
 */
final class TiedEdge implements Comparable<TiedEdge> {
  final int slot;

  private final EdgeQueue queue;
  private final double weight;
  private final Origin.Source source;
  private final byte[] path;
  private byte @Nullable [] tie;

  /** The first bytes of the tie as a number, which settles most comparisons. */
  private long tieStart;

  TiedEdge(EdgeQueue queue, int slot, Origin origin) {
    this.queue = queue;
    this.slot = slot;
    weight = queue.weight(slot);
    source = origin.source();
    path = origin.key();
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A source is its identity.
  public int compareTo(TiedEdge other) {
    int order = Leaf.compareWeights(weight, other.weight);
    if (order == 0 && source.ties() == null && other.source.ties() == null) {
      order =
          source == other.source
              ? Routes.compare(queue.route(slot), queue.route(other.slot))
              : comparePaths(other);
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
    int from = source.skipped();
    int otherFrom = other.source.skipped();
    int length = Math.min(queue.depth(slot) - from, queue.depth(other.slot) - otherFrom);
    return Arrays.compareUnsigned(
        path, from, from + length, other.path, otherFrom, otherFrom + length);
  }

  /** The part of the best key below the edge that breaks ties. It costs one descent. */
  private byte[] tie() {
    if (tie == null) {
      Subtree block =
          new Subtree(
              source.bytes(), queue.block(slot), weight, source.leaves(), path, queue.depth(slot));
      tie = block.bestKeyFrom(source.order(), queue.record(slot));
      tieStart = Long.reverseBytes((long) ByteSink.LONGS.get(Arrays.copyOf(tie, Long.BYTES), 0));
    }
    return tie;
  }
}
