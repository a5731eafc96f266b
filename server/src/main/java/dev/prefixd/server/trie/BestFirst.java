package dev.prefixd.server.trie;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Offers the leaves of some subtrees in rank order, for work in proportion to the number taken.
 *
 * <p>Every edge knows its best weight, so the best leaf below it is found by following best edges
 * down. The edges passed over on the way join a queue, whose head leads to the next leaf. Of a
 * block with a directory only the next edge in rank is queued, and of any other block all edges.
 */
public final class BestFirst implements AutoCloseable {
  /** Keeps the best of the leaves of one subtree. */
  public interface Judge {
    /** No leaf that ranks below this one is wanted, from any subtree. */
    int ENOUGH = -1;

    /** Any other leaf may be wanted. */
    int MORE = Integer.MAX_VALUE;

    /** The weight below which no leaf is wanted. It never falls. */
    double floor();

    /**
     * Considers a leaf, and says which lower-ranked ones to skip.
     *
     * @return {@link #ENOUGH}, {@link #MORE}, or a length: no lower-ranked leaf that shares so many
     *     bytes of the key is wanted
     */
    int offer(Leaf leaf);
  }

  // A queued edge's note holds the length of its block's path, where its record is, and its rank.
  private static final int DEPTH_SHIFT = 40;
  private static final int RECORD_SHIFT = 9;
  private static final int MAX_DEPTH = 1 << 22;

  /** In place of a rank in a directory: the block has none. */
  private static final int UNLISTED = 1 << 8;

  /** Likewise: this is no edge, but the top block of a subtree. */
  private static final int TOP = UNLISTED + 1;

  private static final int NO_RECORD = -1;
  private static final int USUAL_EDGES = 48;
  private static final int USUAL_KEY_BYTES = 48;
  private static final int CACHE_LINE = 64;

  /** One of the subtrees. */
  private record Source(Bytes bytes, long leaves, TieOrder ties, Judge judge) {}

  /** Where some queued edges come from: one descent. */
  private static final class Origin {
    final Source source;

    /** Starts with the path of each edge's block. */
    byte[] key;

    /** What {@link #tieOf} found, if this is one edge's own copy. */
    byte @Nullable [] tie;

    Origin(Source source, byte[] key) {
      this.source = source;
      this.key = key;
    }
  }

  private final EdgeQueue queue = EdgeQueue.borrow();
  private final EdgeQueue.Arbiter arbiter = this::outranks;

  /** By slot. */
  private Origin[] origins = new Origin[USUAL_EDGES];

  private final byte[] path = new byte[USUAL_KEY_BYTES];
  private double floor;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  /**
   * Adds the leaves on or below an edge, whose path is {@code top[0, length)}.
   *
   * @param skipped in a trie with no tie order, how many bytes of each key play no part in its rank
   */
  public void add(Trie trie, Cursor edge, byte[] top, int length, int skipped, Judge judge) {
    byte[] key = Arrays.copyOf(top, length);
    if (edge.isLeaf()) {
      judge.offer(new Leaf(key, edge.weight(), edge.value()));
      return;
    }
    TieOrder ties = trie.ties();
    Source source =
        new Source(trie.bytes(), edge.count(), ties == null ? any -> skipped : ties, judge);
    long route = ties == null ? Routes.EMPTY : Routes.NONE;
    stage(new Origin(source, key), edge.weight(), route, edge.position(), note(length, 0, TOP));
    queue.admit(Long.MAX_VALUE, false, arbiter);
  }

  /** How many subtrees are waiting. */
  public int size() {
    return queue.size();
  }

  /** Offers leaves until none is left that may be wanted, and is then empty. */
  public void run() {
    boolean oneSubtree = queue.size() == 1;
    while (queue.size() > 0) {
      boolean inOrder = queue.isInOrder();
      int slot = queue.remove(arbiter);
      Source source = origins[slot].source;
      floor = source.judge.floor();
      int answer = Judge.ENOUGH;
      if (queue.weight(slot) >= floor) {
        Leaf leaf = descend(slot);
        answer = source.judge.offer(leaf);
        long bound = note(Math.min(answer, MAX_DEPTH), 0, 0);
        queue.admit(bound, oneSubtree, arbiter);
      }
      if (answer == Judge.ENOUGH && inOrder) {
        queue.clear();
      }
    }
  }

  /** Ends the use of this ranking. */
  @Override
  public void close() {
    queue.release();
  }

  /** Follows best edges from a queued one to a leaf, and stages those that it passes over. */
  private Leaf descend(int slot) {
    Origin origin = new Origin(origins[slot].source, origins[slot].key);
    Bytes bytes = origin.source.bytes;
    double weight = queue.weight(slot);
    long block = queue.block(slot);
    long route = queue.route(slot);
    long note = queue.note(slot);
    int depth = depthOf(note);
    int rank = rankOf(note);
    byte[] key = Path.withRoom(path, depth);
    System.arraycopy(origin.key, 0, key, 0, depth);
    if (rank < UNLISTED) {
      passOverRank(origin, bytes.segment(block), block, weight, depth, rank + 1, route);
    }
    long leaves = origin.source.leaves;
    for (int at = rank == TOP ? NO_RECORD : recordOf(note); ; at = NO_RECORD) {
      ByteBuffer in = bytes.segment(block);
      if (at == NO_RECORD) {
        int start = bytes.offset(block);
        touchAround(in, start, leaves);
        int listed = Directory.listed(in, start, leaves);
        if (listed > 0) {
          int place = Directory.placeOfRank(in, start, listed, 0);
          at = Directory.recordAt(in, start, listed, place);
          route = Routes.extend(route, place, listed);
          passOverRank(origin, in, block, weight, depth, 1, route);
        } else {
          long toRecord = Routes.extend(route, 0, leaves);
          long step = Routes.step(toRecord);
          for (int record = Directory.recordsAt(start, 0, leaves); record >= 0; toRecord += step) {
            long head = in.getLong(record);
            int labelEnd = Records.labelEnd(in, record, head);
            if (at == NO_RECORD && Records.inheritsWeight(head)) {
              at = record;
              route = toRecord;
            } else {
              double best = Records.weight(in, head, labelEnd, weight);
              passOver(origin, best, toRecord, block, note(depth, record, UNLISTED));
            }
            record = Records.next(in, head, labelEnd);
          }
        }
      }
      long head = in.getLong(at);
      int labelEnd = Records.labelEnd(in, at, head);
      key = Path.withRoom(key, depth + labelEnd - at);
      depth = Records.copyLabel(in, at, head, labelEnd, key, depth);
      long offset = Records.offset(in, head, labelEnd);
      leaves = Records.count(in, head, labelEnd);
      if (leaves == 1) {
        key[depth] = Trie.END;
        origin.key = Arrays.copyOf(key, depth + 1);
        return new Leaf(origin.key, weight, Records.value(bytes, block, offset));
      }
      block -= offset;
    }
  }

  /**
   * Passes over the edge that has a rank in a block's directory, if there is one.
   *
   * @param weight that of the edge which ranks just above it. If this edge inherits its weight, so
   *     did that one, and the weight is the block's.
   * @param route that of any edge of the block
   */
  private void passOverRank(
      Origin origin, ByteBuffer in, long block, double weight, int depth, int rank, long route) {
    int start = origin.source.bytes.offset(block);
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    if (rank < listed) {
      int place = Directory.placeOfRank(in, start, listed, rank);
      int at = Directory.recordAt(in, start, listed, place);
      long head = in.getLong(at);
      double best = Records.weight(in, head, Records.labelEnd(in, at, head), weight);
      passOver(origin, best, Routes.sibling(route, place, listed), block, note(depth, at, rank));
    }
  }

  private void passOver(Origin origin, double weight, long route, long block, long note) {
    if (weight >= floor) {
      stage(origin, weight, route, block, note);
    }
  }

  private void stage(Origin origin, double weight, long route, long block, long note) {
    int slot = queue.stage(weight, route, block, note);
    if (slot == origins.length) {
      origins = Arrays.copyOf(origins, 2 * slot);
    }
    origins[slot] = origin;
  }

  /**
   * Starts to fetch the cache lines that a block is likely to need: its small children, which lie
   * just before it, and its directory and records. Each would otherwise wait for the one before.
   */
  private void touchAround(ByteBuffer in, int start, long leaves) {
    int sum = in.get(Math.max(start - CACHE_LINE, 0)) + in.get(Math.max(start - 2 * CACHE_LINE, 0));
    if (leaves >= Directory.MIN_LEAVES) {
      int last = in.limit() - 1;
      for (int line = 1; line <= 3; line++) {
        sum += in.get(Math.min(start + line * CACHE_LINE, last));
      }
    }
    touched += sum;
  }

  @SuppressWarnings("ReferenceEquality") // A source is its identity.
  private boolean outranks(int slot, int other) {
    double weight = queue.weight(slot);
    if (weight != queue.weight(other)) {
      return weight > queue.weight(other);
    }
    int order =
        origins[slot].source == origins[other].source
            ? Routes.compare(queue.route(slot), queue.route(other))
            : 0;
    return (order != 0 ? order : Leaf.compareRank(weight, tieOf(slot), weight, tieOf(other))) < 0;
  }

  /** The part of the best key below a queued edge that breaks ties. It costs one descent. */
  private byte[] tieOf(int slot) {
    Origin origin = origins[slot];
    if (origin.tie != null) {
      return origin.tie;
    }
    byte[] tie = findTie(origin, queue.weight(slot), queue.block(slot), queue.note(slot));
    origins[slot] = new Origin(origin.source, origin.key);
    origins[slot].tie = tie;
    return tie;
  }

  private static byte[] findTie(Origin origin, double weight, long block, long note) {
    Source source = origin.source;
    if (rankOf(note) == TOP) {
      return new Subtree(source.bytes, block, weight, source.leaves, origin.key, depthOf(note))
          .bestKeyFrom(source.ties);
    }
    ByteBuffer in = source.bytes.segment(block);
    int at = recordOf(note);
    long head = in.getLong(at);
    int labelEnd = Records.labelEnd(in, at, head);
    byte[] key = Arrays.copyOf(origin.key, depthOf(note) + labelEnd - at + Long.BYTES);
    int depth = Records.copyLabel(in, at, head, labelEnd, key, depthOf(note));
    long leaves = Records.count(in, head, labelEnd);
    if (leaves == 1) {
      key[depth] = Trie.END;
      return Arrays.copyOfRange(key, source.ties.start(key), depth + 1);
    }
    long below = block - Records.offset(in, head, labelEnd);
    return new Subtree(source.bytes, below, weight, leaves, key, depth).bestKeyFrom(source.ties);
  }

  private static long note(int depth, int record, int rank) {
    return (long) depth << DEPTH_SHIFT | (long) record << RECORD_SHIFT | rank;
  }

  private static int depthOf(long note) {
    return (int) (note >>> DEPTH_SHIFT);
  }

  private static int recordOf(long note) {
    return (int) (note >>> RECORD_SHIFT) & Integer.MAX_VALUE;
  }

  private static int rankOf(long note) {
    return (int) note & ((1 << RECORD_SHIFT) - 1);
  }
}
