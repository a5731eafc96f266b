package dev.prefixd.server.trie;

/**
 * The best few of the edges that a {@link PackedRanking} has passed over. Every edge leads to a
 * leaf, so it keeps no more edges than there are leaves still wanted, and most are turned away by
 * one comparison.
 *
 * <p>An edge is sorted as one {@code long}, its <em>priority</em>: the top 32 bits of its weight,
 * the start of its route, and the number of the slot that holds the rest of it. A <em>route</em>
 * lists the places of the edges from the top down, each in as few bits as its block needs, so it
 * orders paths as far as it goes. Priorities that differ but for their slots are in rank order.
 */
final class EdgeQueue {
  static final int SLOT_BITS = 6;
  static final int MAX_CAPACITY = 1 << SLOT_BITS;

  /** A route's low byte says how far up its next place goes. */
  static final long EMPTY_ROUTE = Long.SIZE;

  static final int NO_SLOT = -1;

  private static final long SLOT_MASK = MAX_CAPACITY - 1;
  private static final long TIE_MASK = Integer.MAX_VALUE;

  // The fields of a slot.
  private static final int WEIGHT = 0;
  private static final int ROUTE = 1;
  private static final int BLOCK = 2;
  private static final int RECORD = 3;
  private static final int FIELDS = 4;

  /** Descending from {@link #first} on. An unused slot's priority is just its number. */
  private final long[] priorities;

  private final long[] slots;
  private int first;

  /** What a new edge must beat. */
  private long lowest;

  /** The highest priority that found no room. */
  private long dropped;

  /** Orders two edges whose priorities do not. */
  interface Arbiter {
    boolean outranks(int slot, int other);
  }

  EdgeQueue(int capacity) {
    priorities = new long[capacity];
    slots = new long[capacity * FIELDS];
    for (int i = 0; i < capacity; i++) {
      priorities[i] = capacity - 1L - i;
    }
  }

  /** The route to the edge at {@code place} of a block that has at most so many edges. */
  static long extend(long route, int place, int edges) {
    // Places that no longer fit pile up in low bits, which no priority reads.
    int shift = Math.max(((int) route & 0xFF) - bitsFor(edges), Byte.SIZE);
    return (route & ~0xFFL) | (long) place << shift | shift;
  }

  /** The route to another place of the block in which {@code route} ends. */
  static long sibling(long route, int place, int edges) {
    int shift = (int) route & 0xFF;
    long places = (1L << bitsFor(edges)) - 1;
    return (route & ~(places << shift)) | (long) place << shift;
  }

  private static int bitsFor(int edges) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(edges - 1);
  }

  /** Queues an edge if it is among the best. {@code record} is the caller's own note. */
  void offer(double weight, long route, long block, long record) {
    long bits = Double.doubleToRawLongBits(weight);
    long ordered = bits ^ (bits >> (Long.SIZE - 1) | Long.MIN_VALUE);
    // The route may break a tie only between weights that the top half holds in full.
    long tie = (int) ordered == 0 ? ~route >>> (Integer.SIZE + 1) : TIE_MASK;
    long priority = (ordered >>> 1 | TIE_MASK) & (tie | ~TIE_MASK) & ~SLOT_MASK;
    long evicted = lowest;
    if (priority <= evicted) {
      dropped = higher(dropped, priority);
      return;
    }
    dropped = higher(dropped, evicted);
    int slot = (int) (evicted & SLOT_MASK);
    slots[slot * FIELDS + WEIGHT] = bits;
    slots[slot * FIELDS + ROUTE] = route;
    slots[slot * FIELDS + BLOCK] = block;
    slots[slot * FIELDS + RECORD] = record;
    insert(priority | slot);
  }

  /** Passes over every place: to stop at the right one would cost more, in a mispredicted exit. */
  private void insert(long priority) {
    long[] sorted = priorities;
    long carried = priority;
    long kept = priority;
    for (int i = first; i < sorted.length; i++) {
      long present = sorted[i];
      long swap = (present ^ carried) & (present - priority) >> (Long.SIZE - 1);
      kept = present ^ swap;
      sorted[i] = kept;
      carried ^= swap;
    }
    lowest = kept;
  }

  /**
   * Removes the best edge, and returns its slot, which is not used again. {@link #NO_SLOT} if there
   * is none, or if a dropped edge may be as good.
   */
  int removeBest(Arbiter arbiter) {
    if (first == priorities.length || priorities[first] <= (dropped | SLOT_MASK)) {
      return NO_SLOT;
    }
    long best = priorities[first++];
    if (first == priorities.length) {
      lowest = Long.MAX_VALUE;
    } else if ((priorities[first] ^ best) <= SLOT_MASK) {
      best = settleTie(best, arbiter);
    }
    return (int) (best & SLOT_MASK);
  }

  /** Whether any edge has found no room. */
  boolean hasDropped() {
    return dropped > SLOT_MASK;
  }

  double weight(int slot) {
    return Double.longBitsToDouble(slots[slot * FIELDS + WEIGHT]);
  }

  long route(int slot) {
    return slots[slot * FIELDS + ROUTE];
  }

  long block(int slot) {
    return slots[slot * FIELDS + BLOCK];
  }

  long record(int slot) {
    return slots[slot * FIELDS + RECORD];
  }

  /** Takes the best of the tied edges, and leaves the others in the order of their slots. */
  private long settleTie(long removed, Arbiter arbiter) {
    int best = first - 1;
    for (int i = first; i < priorities.length && (priorities[i] ^ removed) <= SLOT_MASK; i++) {
      if (arbiter.outranks(
          (int) (priorities[i] & SLOT_MASK), (int) (priorities[best] & SLOT_MASK))) {
        best = i;
      }
    }
    long winner = priorities[best];
    System.arraycopy(priorities, first - 1, priorities, first, best - first + 1);
    lowest = priorities[priorities.length - 1];
    return winner;
  }

  /** Of two numbers that are not negative. {@link Math#max} would branch. */
  private static long higher(long a, long b) {
    long difference = a - b;
    return a - (difference & difference >> (Long.SIZE - 1));
  }
}
