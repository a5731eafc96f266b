package dev.prefixd.server.trie.rank;

import static dev.prefixd.server.trie.ByteSink.LONGS;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import java.util.Arrays;

/**
 * The edges that {@link BestFirst} has passed over, roughly the best first. A query passes over
 * dozens for every few that it returns to, so an edge is no object. It is a numbered <em>slot</em>
 * in an array of numbers, and the path to its block lies in one array of paths.
 *
 * <p>A slot's <em>priority</em> is one {@code long}: the start of its weight, and its number.
 * Priorities that differ above their numbers are in rank order.
 */
final class EdgeQueue {
  private static final int SLOT_BITS = 15;

  /**
   * Bounds the memory that a judge who refuses many leaves can cost. Further edges are stacked and
   * taken depth first, so their leaves come out of order.
   */
  private static final int MAX_ORDERED = 1 << SLOT_BITS;

  private static final int USUAL_SLOTS = 1 << 9;
  private static final int USUAL_PATH_BYTES = 1 << 13;

  // The fields of a slot. ORIGIN holds the subtree and the path, and PLACE the depth, the record
  // plus 1, and the next rank.
  private static final int WEIGHT = 0;
  private static final int BLOCK = 1;
  private static final int ORIGIN = 2;
  private static final int PLACE = 3;
  private static final int FIELDS = 4;
  private static final int DEPTH_SHIFT = 40;
  private static final int RECORD_SHIFT = 8;

  /** Fresh memory for a queue would cost a query more than using it does. */
  private static final ThreadLocal<EdgeQueue> LAST_USED = ThreadLocal.withInitial(EdgeQueue::new);

  private long[] fields = new long[USUAL_SLOTS * FIELDS];
  private byte[] paths = new byte[USUAL_PATH_BYTES];
  private final Tournament priorities = new Tournament();
  private int size;

  /** That of the edges that are added next. */
  private long origin;

  private long lastRemoved;
  private boolean free = true;

  private EdgeQueue() {}

  /** An empty queue, which is the caller's until it is {@linkplain #release released}. */
  static EdgeQueue borrow() {
    EdgeQueue queue = LAST_USED.get();
    if (!queue.free) {
      queue = new EdgeQueue();
      LAST_USED.set(queue);
    }
    queue.free = false;
    return queue;
  }

  /** Lets the thread use a cleared queue again. Failing to call it costs only a new one. */
  void release() {
    free = true;
    if (fields.length > USUAL_SLOTS * FIELDS || paths.length > USUAL_PATH_BYTES) {
      LAST_USED.remove();
    }
  }

  /** Drops every edge. */
  void clear() {
    priorities.clear(size);
    size = 0;
  }

  /** How many slots are in use, which is also the number of the next. */
  int size() {
    return size;
  }

  boolean isEmpty() {
    return priorities.highest() == 0 && isInOrder();
  }

  /** Whether no edge is stacked. */
  boolean isInOrder() {
    return size <= MAX_ORDERED;
  }

  /** The array of paths, with room for a label that ends at a position. */
  byte[] paths(int end) {
    if (end + Long.BYTES > paths.length) {
      paths = Path.withRoom(paths, end);
    }
    return paths;
  }

  /** Starts the path of the edges that are added next, in a new subtree. */
  void beginPath(int subtree, byte[] path, int length) {
    int at = firstFreeByte();
    System.arraycopy(path, 0, paths(at + length), at, length);
    origin = (long) subtree << Integer.SIZE | at;
  }

  /** Starts their path with that of a slot which has just been removed, and says where. */
  int continuePath(int slot) {
    int from = pathAt(slot);
    int length = depth(slot);
    // All edges that need more of a stacked edge's path were stacked later, and are gone.
    int at = slot < MAX_ORDERED ? firstFreeByte() : from;
    byte[] all = paths(at + length);
    LONGS.set(all, at, (long) LONGS.get(all, from));
    for (int i = Long.BYTES; i < length; i += Long.BYTES) {
      LONGS.set(all, at + i, (long) LONGS.get(all, from + i));
    }
    origin = (long) subtree(slot) << Integer.SIZE | at;
    return at;
  }

  /**
   * Adds an edge. Those of one path must come from the top down.
   *
   * @param depth the length of its block's path
   * @param record where it is in its block's buffer; {@code Records.NONE} for a whole trie
   * @param nextRank that of the sibling to queue once this edge is taken; 0 for none
   */
  void add(double weight, long block, int depth, int record, int nextRank) {
    int slot = size++;
    int at = slot * FIELDS;
    if (at == fields.length) {
      fields = Arrays.copyOf(fields, 2 * at);
    }
    long[] slots = fields;
    slots[at + PLACE] = (long) depth << DEPTH_SHIFT | (record + 1L) << RECORD_SHIFT | nextRank;
    slots[at + WEIGHT] = Double.doubleToRawLongBits(weight);
    slots[at + BLOCK] = block;
    slots[at + ORIGIN] = origin;
    if (slot < MAX_ORDERED) {
      priorities.put(slot, priorityOf(weight) | slot);
    }
  }

  /** Drops the edges from a slot on that have at least some depth. They must be of one path. */
  void dropFrom(int first, int depthBound) {
    while (size > first && depth(size - 1) >= depthBound) {
      if (--size < MAX_ORDERED) {
        priorities.remove(size);
      }
    }
  }

  /** Takes out the last stacked edge, whose slot holds until the next is added, or a best one. */
  int remove() {
    if (!isInOrder()) {
      return --size;
    }
    lastRemoved = priorities.highest();
    int slot = (int) lastRemoved & (MAX_ORDERED - 1);
    priorities.remove(slot);
    return slot;
  }

  /** Whether the next edge in order may rank above the last that was removed in order. */
  boolean isTied() {
    return (priorities.highest() ^ lastRemoved) >>> SLOT_BITS == 0;
  }

  double weight(int slot) {
    return Double.longBitsToDouble(fields[slot * FIELDS + WEIGHT]);
  }

  long block(int slot) {
    return fields[slot * FIELDS + BLOCK];
  }

  int subtree(int slot) {
    return (int) (fields[slot * FIELDS + ORIGIN] >>> Integer.SIZE);
  }

  int pathAt(int slot) {
    return (int) fields[slot * FIELDS + ORIGIN];
  }

  int pathEnd(int slot) {
    return pathAt(slot) + depth(slot);
  }

  int depth(int slot) {
    return (int) (fields[slot * FIELDS + PLACE] >>> DEPTH_SHIFT);
  }

  int record(int slot) {
    return (int) (fields[slot * FIELDS + PLACE] >>> RECORD_SHIFT) - 1;
  }

  int nextRank(int slot) {
    return (int) fields[slot * FIELDS + PLACE] & 0xFF;
  }

  /** The last edge needs the most of the last path, so no edge needs a byte beyond this. */
  private int firstFreeByte() {
    return size == 0 ? 0 : pathEnd(size - 1);
  }

  /** Above 0, so that the sign of a difference compares two. */
  private static long priorityOf(double weight) {
    return Leaf.sortable(weight) >>> (SLOT_BITS + 1) << SLOT_BITS;
  }
}
