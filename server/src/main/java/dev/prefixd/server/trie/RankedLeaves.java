package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * The leaves below a node, best first, for work proportional to the number taken.
 *
 * <p>Every edge knows its best leaf's rank, so the best leaf of all is found by following best
 * edges down. Each cursor passed on the way moves on to its next best edge and joins a queue, whose
 * head leads to the next leaf. A node thus holds one place in the queue however many edges it has.
 */
public final class RankedLeaves {
  /** The edges of one node not yet taken. The node's path is {@code key} up to {@code depth}. */
  private static final class Siblings {
    final Cursor cursor;
    final int depth;
    byte[] key = Leaf.NO_VALUE;

    /** That of the cursor's edge, while it is queued. */
    double weight;

    Siblings(Cursor cursor, int depth) {
      this.cursor = cursor;
      this.depth = depth;
    }

    boolean outranks(Siblings other) {
      return weight > other.weight || (weight == other.weight && winsTie(other));
    }

    /** Neither edge is below the other, so their paths part by the end of the shorter. */
    private boolean winsTie(Siblings other) {
      int order = cursor.breakTie(other.cursor);
      if (order != 0) {
        return order < 0;
      }
      int common = Math.min(depth, other.depth);
      int at = key == other.key ? -1 : Arrays.mismatch(key, 0, common, other.key, 0, common);
      at = at < 0 ? common : at;
      return byteAt(at) < other.byteAt(at);
    }

    private int byteAt(int at) {
      return at < depth ? key[at] & 0xFF : cursor.firstByte;
    }
  }

  private Siblings[] heap = new Siblings[32];
  private int queued;
  private Siblings[] trail = new Siblings[12];
  private int trailLength;
  private byte[] scratch = new byte[48];
  private byte[] key = Leaf.NO_VALUE;

  /** Starts over at the edges of {@code cursor}, whose node's path is {@code path[0, depth)}. */
  public void reset(Cursor cursor, byte[] path, int depth) {
    queued = 0;
    key = path;
    trail[0] = new Siblings(cursor, depth);
    trailLength = 1;
  }

  /** Moves to the next leaf, unless its weight is below {@code floor}. */
  public boolean next(double floor) {
    // The last descent's cursors move on only now: the caller may well have had enough.
    for (int i = 0; i < trailLength; i++) {
      Siblings passed = trail[i];
      if (passed.cursor.nextBest() && passed.cursor.weight >= floor) {
        passed.key = key;
        passed.weight = passed.cursor.weight;
        add(passed);
      }
    }
    trailLength = 0;
    if (queued == 0 || heap[0].weight < floor) {
      return false;
    }
    descend(removeBest());
    return true;
  }

  /** The current leaf's key, to keep. */
  public byte[] key() {
    return key;
  }

  /** A cursor on the current leaf, good until the next move. */
  public Cursor leaf() {
    return trail[trailLength - 1].cursor;
  }

  /** Gives up the leaves just passed that share the first {@code length} bytes of the key. */
  public void skipSharing(int length) {
    while (trailLength > 0 && trail[trailLength - 1].depth >= length) {
      trailLength--;
    }
  }

  /** The nodes waiting in the queue, which is what this holds in memory. */
  public int queued() {
    return queued;
  }

  private void descend(Siblings from) {
    if (scratch.length < from.depth) {
      scratch = new byte[from.depth * 2];
    }
    System.arraycopy(from.key, 0, scratch, 0, from.depth);
    for (Siblings at = from; ; ) {
      if (trailLength == trail.length) {
        trail = Arrays.copyOf(trail, trailLength * 2);
      }
      trail[trailLength++] = at;
      scratch = Path.appendLabel(scratch, at.depth, at.cursor);
      int end = at.depth + at.cursor.labelLength;
      if (at.cursor.leaf) {
        key = Arrays.copyOf(scratch, end);
        return;
      }
      at = new Siblings(at.cursor.children(null), end);
      at.cursor.nextBest();
    }
  }

  // A binary heap of our own: PriorityQueue's comparator call is shared by the whole JVM, so the
  // compiler cannot inline it, and this is the hottest loop of a suggestion.
  private void add(Siblings item) {
    if (queued == heap.length) {
      heap = Arrays.copyOf(heap, queued * 2);
    }
    int at = queued++;
    while (at > 0 && item.outranks(heap[(at - 1) / 2])) {
      heap[at] = heap[(at - 1) / 2];
      at = (at - 1) / 2;
    }
    heap[at] = item;
  }

  private Siblings removeBest() {
    Siblings best = heap[0];
    Siblings last = heap[--queued];
    int at = 0;
    for (int child = 1; child < queued; child = 2 * at + 1) {
      if (child + 1 < queued && heap[child + 1].outranks(heap[child])) {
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
}
