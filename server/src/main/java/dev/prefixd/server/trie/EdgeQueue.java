package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * The edges that {@link BestFirst} has passed over, the best first. A query passes over dozens for
 * every few that it returns to, so an edge is no object. It is a numbered <em>slot</em> in an array
 * of numbers, and a binary heap orders the slots by one {@code long} each.
 *
 * <p>That <em>priority</em> is the high half of the edge's weight, above the start of its
 * {@linkplain Routes route}. So two priorities that differ are in rank order, and an {@link
 * Arbiter} is asked only about equal ones.
 */
final class EdgeQueue {
  /**
   * Bounds the memory that a judge who refuses many leaves can cost. Further edges are stacked on
   * top of the heap and taken depth first, so their leaves come out of order.
   */
  private static final int MAX_ORDERED = 1 << 13;

  private static final int USUAL_SLOTS = 256;
  private static final long ROUTE_MASK = Integer.MAX_VALUE;

  // The fields of a slot.
  private static final int WEIGHT = 0;
  private static final int ROUTE = 1;
  private static final int BLOCK = 2;
  private static final int NOTE = 3;
  private static final int FIELDS = 4;

  /** Orders two edges whose priorities do not. */
  interface Arbiter {
    boolean outranks(int slot, int other);
  }

  /** Fresh memory for a queue would cost a query more than using it does. */
  private static final ThreadLocal<EdgeQueue> LAST_USED = ThreadLocal.withInitial(EdgeQueue::new);

  private long[] fields = new long[USUAL_SLOTS * FIELDS];

  /** Each of the first {@link #used} slots once: the heap's, the staged ones, and the free ones. */
  private int[] slots = new int[USUAL_SLOTS];

  private long[] priorities = new long[USUAL_SLOTS];
  private int size;
  private int staged;
  private int used;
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

  /** Lets the thread use this queue again. Failing to call it costs only a new one. */
  void release() {
    clear();
    used = 0;
    free = true;
    if (slots.length > USUAL_SLOTS) {
      LAST_USED.remove();
    }
  }

  int size() {
    return size;
  }

  /** Whether {@link #remove} will give the best edge. */
  boolean isInOrder() {
    return size <= MAX_ORDERED;
  }

  /** Puts an edge aside until it is {@linkplain #admit admitted} or not, and returns its slot. */
  int stage(double weight, long route, long block, long note) {
    if (size + staged == used) {
      addSlot();
    }
    int slot = slots[size + staged++];
    int at = slot * FIELDS;
    fields[at + WEIGHT] = Double.doubleToRawLongBits(weight);
    fields[at + ROUTE] = route;
    fields[at + BLOCK] = block;
    fields[at + NOTE] = note;
    return slot;
  }

  /**
   * Queues the staged edges whose notes are below a bound, and drops the others.
   *
   * @param byRoute whether routes break ties, as they do if all edges are of one subtree
   */
  void admit(long noteBound, boolean byRoute, Arbiter arbiter) {
    long routeMask = byRoute ? ROUTE_MASK : 0;
    for (int i = size, end = size + staged; i < end; i++) {
      int slot = slots[i];
      if (note(slot) < noteBound) {
        slots[i] = slots[size];
        insert(size++, slot, priorityOf(slot, routeMask), arbiter);
      }
    }
    staged = 0;
  }

  /** Takes the best edge out, or the last that was stacked. Its slot holds until the next stage. */
  int remove(Arbiter arbiter) {
    int last = slots[--size];
    if (size >= MAX_ORDERED || size == 0) {
      return last;
    }
    int best = slots[0];
    // The hole sinks to the bottom, which needs no guess at where to stop. The last edge fills it.
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      int right = Math.min(child + 1, size - 1);
      long lead = priorities[child] - priorities[right];
      child += (int) (lead >>> (Long.SIZE - 1));
      if (lead == 0 && right != child && arbiter.outranks(slots[right], slots[child])) {
        child = right;
      }
      slots[hole] = slots[child];
      priorities[hole] = priorities[child];
      hole = child;
    }
    insert(hole, last, priorities[size], arbiter);
    slots[size] = best;
    return best;
  }

  /** Drops every edge. */
  void clear() {
    size = 0;
    staged = 0;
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

  long note(int slot) {
    return fields[slot * FIELDS + NOTE];
  }

  /** Not negative, so that the sign of a difference compares two. */
  private long priorityOf(int slot, long routeMask) {
    long bits = fields[slot * FIELDS + WEIGHT];
    // Flips the bits so that, read as an unsigned number, a higher weight is higher.
    long ordered = bits ^ (bits >> (Long.SIZE - 1) | Long.MIN_VALUE);
    // A weight that does not fit the high half is above the one that does, whatever the routes.
    long low = (int) ordered == 0 ? ~route(slot) >>> (Integer.SIZE + 2) & routeMask : ROUTE_MASK;
    return ((ordered >>> 1) & ~ROUTE_MASK) | low;
  }

  private void insert(int hole, int slot, long priority, Arbiter arbiter) {
    int place = hole;
    while (place > 0 && place < MAX_ORDERED) {
      int parent = (place - 1) >>> 1;
      long above = priorities[parent];
      if (priority < above || (priority == above && !arbiter.outranks(slot, slots[parent]))) {
        break;
      }
      slots[place] = slots[parent];
      priorities[place] = above;
      place = parent;
    }
    slots[place] = slot;
    priorities[place] = priority;
  }

  private void addSlot() {
    if (used == slots.length) {
      fields = Arrays.copyOf(fields, 2 * used * FIELDS);
      priorities = Arrays.copyOf(priorities, 2 * used);
      slots = Arrays.copyOf(slots, 2 * used);
    }
    slots[used] = used;
    used++;
  }
}
