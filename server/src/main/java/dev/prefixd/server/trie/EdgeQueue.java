package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * The edges that {@link BestFirst} has passed over, roughly the best first. A query passes over
 * dozens for every few that it returns to, so an edge is no object. It is a numbered <em>slot</em>
 * in an array of numbers.
 *
 * <p>A slot's <em>priority</em> is one {@code long}: the start of its weight, the start of its
 * {@linkplain Routes route}, and its number. Priorities that differ above their numbers are in rank
 * order. They are the leaves of a tournament tree, whose every node holds the highest below it.
 * That takes a few more steps than a heap, but no branch that could be mispredicted.
 */
final class EdgeQueue {
  /** In place of a rank in a directory: the block has none. */
  static final int UNLISTED = 1 << 8;

  private static final int SLOT_BITS = 15;
  private static final int ROUTE_BITS = 20;
  private static final long ROUTE_MASK = ((1L << ROUTE_BITS) - 1) << SLOT_BITS;
  private static final int BELOW_WEIGHT = SLOT_BITS + ROUTE_BITS + 1;

  /**
   * Bounds the memory that a judge who refuses many leaves can cost. Further edges are stacked and
   * taken depth first, so their leaves come out of order.
   */
  private static final int MAX_ORDERED = 1 << SLOT_BITS;

  /** Node 1 is the tree's root, and the children of node n start at node 8n. */
  private static final int FAN_BITS = 3;

  private static final int FAN = 1 << FAN_BITS;
  private static final int FIRST_LEAVES = FAN * FAN;
  private static final int USUAL_SLOTS = FAN * FIRST_LEAVES;

  // The fields of a slot. The last holds the depth, the record plus 1, and the rank.
  private static final int WEIGHT = 0;
  private static final int ROUTE = 1;
  private static final int BLOCK = 2;
  private static final int ORIGIN = 3;
  private static final int PLACE = 4;
  private static final int FIELDS = 5;
  private static final int DEPTH_SHIFT = 40;
  private static final int RECORD_SHIFT = 9;

  /** Fresh memory for a queue would cost a query more than using it does. */
  private static final ThreadLocal<EdgeQueue> LAST_USED = ThreadLocal.withInitial(EdgeQueue::new);

  private long[] fields = new long[USUAL_SLOTS * FIELDS];

  /** 0 where there is no edge. */
  private long[] tree = new long[2 * USUAL_SLOTS];

  /** How many leaves the tree has, which is also the node of the first. */
  private int leaves = FIRST_LEAVES;

  /** The slots that have been admitted, and those with the staged ones after them. */
  private int admitted;

  private int used;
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
    if (fields.length > USUAL_SLOTS * FIELDS) {
      LAST_USED.remove();
    }
  }

  /** Drops every edge. */
  void clear() {
    Arrays.fill(tree, 0, leaves + Math.min(admitted, leaves), 0);
    leaves = FIRST_LEAVES;
    admitted = 0;
    used = 0;
  }

  /** The slot that the first edge to be staged gets. */
  int admitted() {
    return admitted;
  }

  boolean isEmpty() {
    return tree[1] == 0 && isInOrder();
  }

  /** Whether no edge is stacked. */
  boolean isInOrder() {
    return admitted <= MAX_ORDERED;
  }

  /**
   * Puts an edge aside until it is {@linkplain #admit admitted} or not.
   *
   * @param depth the length of its block's path
   * @param record where it is in its block's buffer; {@link Subtree#NO_RECORD} for the whole block
   */
  void stage(double weight, long route, long block, int depth, int record, int rank) {
    int at = used++ * FIELDS;
    if (at == fields.length) {
      fields = Arrays.copyOf(fields, 2 * at);
    }
    long[] slots = fields;
    slots[at + PLACE] = (long) depth << DEPTH_SHIFT | (record + 1L) << RECORD_SHIFT | rank;
    slots[at + WEIGHT] = Double.doubleToRawLongBits(weight);
    slots[at + ROUTE] = route;
    slots[at + BLOCK] = block;
  }

  /**
   * Queues the staged edges up to the first of some depth, and drops the others.
   *
   * @param byRoute whether routes break ties, as they do if all edges are of one subtree
   */
  void admit(int depthBound, boolean byRoute) {
    while (used > admitted && depth(used - 1) >= depthBound) {
      used--;
    }
    while (used > leaves && leaves < MAX_ORDERED) {
      addLevel();
    }
    for (int slot = admitted; slot < used; slot++) {
      fields[slot * FIELDS + ORIGIN] = admitted;
      if (slot < MAX_ORDERED) {
        insert(slot, priorityOf(slot, byRoute ? ROUTE_MASK : 0));
      }
    }
    admitted = used;
  }

  /** Takes out the last stacked edge, whose slot holds until the next stage, or else a best one. */
  int remove() {
    if (!isInOrder()) {
      used = --admitted;
      return admitted;
    }
    long[] nodes = tree;
    lastRemoved = nodes[1];
    int slot = (int) lastRemoved & (MAX_ORDERED - 1);
    nodes[leaves + slot] = 0;
    for (int node = (leaves + slot) >>> FAN_BITS; node > 0; node >>>= FAN_BITS) {
      int at = node << FAN_BITS;
      nodes[node] =
          higher(
              higher(higher(nodes[at], nodes[at + 1]), higher(nodes[at + 2], nodes[at + 3])),
              higher(higher(nodes[at + 4], nodes[at + 5]), higher(nodes[at + 6], nodes[at + 7])));
    }
    return slot;
  }

  /** Whether the next edge in order may rank above the last that was removed in order. */
  boolean isTied() {
    return (tree[1] ^ lastRemoved) >>> SLOT_BITS == 0;
  }

  double weight(int slot) {
    return Double.longBitsToDouble(fields[slot * FIELDS + WEIGHT]);
  }

  long route(int slot) {
    return fields[slot * FIELDS + ROUTE];
  }

  long block(int slot) {
    return fields[slot * FIELDS + BLOCK];
  }

  /** The first of the slots that were admitted together with this one. */
  int origin(int slot) {
    return (int) fields[slot * FIELDS + ORIGIN];
  }

  int depth(int slot) {
    return (int) (fields[slot * FIELDS + PLACE] >>> DEPTH_SHIFT);
  }

  int record(int slot) {
    return ((int) (fields[slot * FIELDS + PLACE] >>> RECORD_SHIFT) & Integer.MAX_VALUE) - 1;
  }

  int rank(int slot) {
    return (int) fields[slot * FIELDS + PLACE] & ((1 << RECORD_SHIFT) - 1);
  }

  /** Above 0, so that the sign of a difference compares two. */
  private long priorityOf(int slot, long routeMask) {
    long weight = Leaf.sortable(weight(slot));
    // A weight that has to be cut short is above the one that it is cut to, whatever the routes.
    long route =
        Long.numberOfTrailingZeros(weight) >= BELOW_WEIGHT
            ? ~route(slot) >>> (Long.SIZE - BELOW_WEIGHT) & routeMask
            : ROUTE_MASK;
    return weight >>> BELOW_WEIGHT << (BELOW_WEIGHT - 1) | route | slot;
  }

  private void insert(int slot, long priority) {
    long[] nodes = tree;
    nodes[leaves + slot] = priority;
    for (int node = (leaves + slot) >>> FAN_BITS; node > 0; node >>>= FAN_BITS) {
      nodes[node] = higher(nodes[node], priority);
    }
  }

  /** Makes the tree the first child of a new root. */
  private void addLevel() {
    if (tree.length < 2 * FAN * leaves) {
      tree = Arrays.copyOf(tree, 2 * FAN * leaves);
    }
    for (int level = leaves; level > 0; level /= FAN) {
      System.arraycopy(tree, level, tree, FAN * level, level);
      Arrays.fill(tree, level, 2 * level, 0);
    }
    tree[1] = tree[FAN];
    leaves *= FAN;
  }

  /** Of two numbers that are not negative. {@link Math#max} would branch. */
  private static long higher(long a, long b) {
    long difference = a - b;
    return a - (difference & difference >> (Long.SIZE - 1));
  }
}
