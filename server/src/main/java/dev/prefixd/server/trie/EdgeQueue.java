package dev.prefixd.server.trie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a {@link PackedRanking} has passed over, as a binary heap in rank order. Nearly
 * every comparison is of one {@code long}, which holds the top of a weight and the start of a path.
 */
final class EdgeQueue {
  /**
   * A route is the first bytes of the first four edges from the top, in its high half; in its low
   * half, how far the next one is to be shifted. Routes that differ order their paths.
   */
  static final long EMPTY_ROUTE = Long.SIZE - Byte.SIZE;

  private static final long LOW_HALF = 0xFFFF_FFFFL;

  /** A record of the block at {@code block}, whose path is {@code key[0, depth)}. */
  static final class Edge {
    final double weight;
    final long route;
    final long block;
    final int at;
    final int depth;

    /** Its place in the rank order of its block's directory, or -1. */
    final short rank;

    private final byte firstByte;

    /** A higher one outranks a lower; equal ones tell nothing. */
    private final long priority;

    byte[] key = Leaf.NO_VALUE;
    private @Nullable Edge earlier;

    Edge(double weight, long route, int firstByte, long block, int at, int rank, int depth) {
      this.weight = weight;
      this.route = route;
      this.firstByte = (byte) firstByte;
      this.block = block;
      this.at = at;
      this.rank = (short) rank;
      this.depth = depth;
      long bits = Double.doubleToRawLongBits(weight);
      long ordered = bits ^ (bits >> (Long.SIZE - 1) >>> 1);
      // The route may break a tie only between weights that the high half holds in full.
      long tie = (int) ordered == 0 ? ~extend(route, firstByte) >>> Integer.SIZE : LOW_HALF;
      this.priority = ordered | tie;
    }

    private boolean outranks(Edge other) {
      return priority == other.priority ? outranksInFull(other) : priority > other.priority;
    }

    /** Neither edge is below the other, so their paths part by the end of the shorter. */
    private boolean outranksInFull(Edge other) {
      if (weight != other.weight) {
        return weight > other.weight;
      }
      int common = Math.min(depth, other.depth);
      int parting = Arrays.mismatch(key, 0, common, other.key, 0, common);
      parting = parting < 0 ? common : parting;
      return byteAt(parting) < other.byteAt(parting);
    }

    private int byteAt(int position) {
      return (position < depth ? key[position] : firstByte) & 0xFF;
    }
  }

  private Edge[] heap = new Edge[48];
  private int size;

  /** The edges passed over in this descent, the latest first. Their key is known when it ends. */
  private @Nullable Edge passed;

  static long extend(long route, int firstByte) {
    int shift = (int) route;
    return shift < Integer.SIZE ? route : (route | (long) firstByte << shift) - Byte.SIZE;
  }

  int size() {
    return size;
  }

  void add(Edge edge) {
    edge.earlier = passed;
    passed = edge;
  }

  /** Queues the edges passed over on the way to this key, but for those at or past a depth. */
  void admit(byte[] key, int belowDepth) {
    for (Edge edge = passed; edge != null; edge = edge.earlier) {
      if (edge.depth < belowDepth) {
        edge.key = key;
        siftUp(edge);
      }
    }
    passed = null;
  }

  Edge removeBest() {
    Edge best = heap[0];
    Edge last = heap[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && heap[child + 1].outranks(heap[child])) {
        child++;
      }
      if (!heap[child].outranks(last)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return best;
  }

  private void siftUp(Edge edge) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, size * 2);
    }
    int at = size++;
    while (at > 0 && edge.outranks(heap[(at - 1) / 2])) {
      heap[at] = heap[(at - 1) / 2];
      at = (at - 1) / 2;
    }
    heap[at] = edge;
  }
}
