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
public final class BestFirst {
  /** Keeps the best of the leaves of one subtree. */
  public interface Judge {
    /** No leaf that ranks below this one is wanted, from any subtree. */
    int ENOUGH = -1;

    /** Any other leaf may be wanted. */
    int MORE = Integer.MAX_VALUE;

    /** The weight below which no leaf is wanted. It never falls. */
    double floor();

    /**
     * Considers a leaf.
     *
     * @return {@link #ENOUGH}, {@link #MORE}, or a length: no lower-ranked leaf that shares so many
     *     bytes of the key is wanted
     */
    int offer(Leaf leaf);
  }

  /**
   * Bounds the memory that a judge who refuses many leaves can cost. Further edges are taken depth
   * first, so their leaves come out of order, and none that the judge may want is missed.
   */
  private static final int MAX_QUEUED = 1 << 13;

  private static final int NO_RECORD = -1;
  private static final int UNLISTED = -1;
  private static final int ROUTE_BITS = Long.SIZE - 1;
  private static final int KEY_ROOM = 4 * Long.BYTES;
  private static final int CACHE_LINE = 64;

  /** One of the subtrees. */
  private record Source(Bytes bytes, TieOrder ties, Judge judge) {}

  /** An edge that has been passed over, or the way into a subtree. */
  private static final class Candidate {
    final Source source;
    final double weight;
    final long block;

    /** Holds the block's path in its first {@link #depth} bytes. */
    final byte[] path;

    final int depth;

    /** The edge's record; or {@link #NO_RECORD} for the whole block, which has so many leaves. */
    int at = NO_RECORD;

    long leaves;

    /** The edge's rank in its block's directory. */
    int rank = UNLISTED;

    /**
     * The places of the edges from the top of the subtree down to this one, from the high bits on,
     * as far as they fit. Routes that differ are in key order, which settles most ties.
     */
    long route;

    /** Where in the route this edge's own place is; negative if it found no room. */
    int shift;

    byte @Nullable [] tie;
    @Nullable Candidate next;

    Candidate(Source source, double weight, long block, byte[] path, int depth) {
      this.source = source;
      this.weight = weight;
      this.block = block;
      this.path = path;
      this.depth = depth;
    }
  }

  /** A binary heap, the best first. */
  private Candidate[] queue = new Candidate[32];

  private int queued;

  /** Those that found no room in the queue, linked, the last first. */
  private @Nullable Candidate overflow;

  /** Those that the current descent has passed over, linked, the deepest first. */
  private @Nullable Candidate passed;

  private double floor;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  /**
   * Adds the leaves on or below an edge, whose path is {@code path[0, length)}.
   *
   * @param skipped in a trie with no tie order, how many bytes of each key play no part in its rank
   */
  public void add(Trie trie, Cursor edge, byte[] path, int length, int skipped, Judge judge) {
    if (edge.isLeaf()) {
      judge.offer(new Leaf(Arrays.copyOf(path, length), edge.weight(), edge.value()));
      return;
    }
    TieOrder ties = trie.ties();
    Source source = new Source(trie.bytes(), ties == null ? key -> skipped : ties, judge);
    Candidate top =
        new Candidate(source, edge.weight(), edge.position(), Arrays.copyOf(path, length), length);
    top.leaves = edge.count();
    top.shift = ties == null ? ROUTE_BITS : -1;
    enqueue(top);
  }

  /** How many subtrees are waiting. */
  public int size() {
    return queued;
  }

  /** Offers leaves until none is left that may be wanted, and is then empty. */
  public void run() {
    while (queued > 0 || overflow != null) {
      Candidate from = overflow;
      boolean inOrder = from == null;
      if (from == null) {
        from = removeBest();
      } else {
        overflow = from.next;
      }
      floor = from.source.judge.floor();
      int answer = from.weight < floor ? Judge.ENOUGH : from.source.judge.offer(descend(from));
      if (answer == Judge.ENOUGH) {
        queued = inOrder ? 0 : queued;
        passed = null;
      }
      while (passed != null) {
        Candidate edge = passed;
        passed = edge.next;
        if (edge.depth < answer) {
          enqueue(edge);
        }
      }
    }
  }

  /** Follows best edges from a candidate to a leaf. */
  private Leaf descend(Candidate from) {
    Source source = from.source;
    Bytes bytes = source.bytes;
    byte[] path = Arrays.copyOf(from.path, from.depth + KEY_ROOM);
    int depth = from.depth;
    long block = from.block;
    long leaves = from.leaves;
    long route = from.route;
    int shift = from.shift;
    if (from.rank != UNLISTED) {
      long above = shift < 0 ? route : route & ~(0xFFL << shift);
      passOverRank(from, block, path, depth, from.rank + 1, above, shift);
    }
    for (int at = from.at; ; at = NO_RECORD) {
      ByteBuffer in = bytes.segment(block);
      if (at == NO_RECORD) {
        int start = bytes.offset(block);
        touchAround(in, start, leaves);
        int listed = Directory.listed(in, start, leaves);
        shift -= leaves < Directory.MIN_LEAVES ? Byte.SIZE / 2 : Byte.SIZE;
        int bestPlace = 0;
        if (listed > 0) {
          passOverRank(from, block, path, depth, 1, route, shift);
          bestPlace = Directory.placeOfRank(in, start, listed, 0);
          at = Directory.recordAt(in, start, listed, bestPlace);
        } else {
          for (int record = Directory.recordsAt(start, 0, leaves), place = 0;
              record >= 0;
              place++) {
            long head = in.getLong(record);
            int labelEnd = Records.labelEnd(in, record, head);
            if (at == NO_RECORD && Records.inheritsWeight(head)) {
              at = record;
              bestPlace = place;
            } else {
              double weight = Records.weight(in, head, labelEnd, from.weight);
              long sibling = extend(route, place, shift);
              passOver(source, weight, block, path, depth, record, UNLISTED, sibling, shift);
            }
            record = Records.next(in, head, labelEnd);
          }
        }
        route = extend(route, bestPlace, shift);
      }
      long head = in.getLong(at);
      int labelEnd = Records.labelEnd(in, at, head);
      path = Path.withRoom(path, depth + labelEnd - at);
      depth = Records.copyLabel(in, at, head, labelEnd, path, depth);
      long offset = Records.offset(in, head, labelEnd);
      leaves = Records.count(in, head, labelEnd);
      if (leaves == 1) {
        path[depth] = Trie.END;
        return new Leaf(
            Arrays.copyOf(path, depth + 1), from.weight, Records.value(bytes, block, offset));
      }
      block -= offset;
    }
  }

  /**
   * Passes over the edge that has a rank in a block's directory, if there is one. If that edge
   * inherits its weight, so did all that outrank it, and the weight being followed is the block's.
   */
  private void passOverRank(
      Candidate from, long block, byte[] path, int depth, int rank, long route, int shift) {
    ByteBuffer in = from.source.bytes.segment(block);
    int start = from.source.bytes.offset(block);
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    if (rank < listed) {
      int place = Directory.placeOfRank(in, start, listed, rank);
      int at = Directory.recordAt(in, start, listed, place);
      long head = in.getLong(at);
      double weight = Records.weight(in, head, Records.labelEnd(in, at, head), from.weight);
      passOver(
          from.source, weight, block, path, depth, at, rank, extend(route, place, shift), shift);
    }
  }

  private void passOver(
      Source source,
      double weight,
      long block,
      byte[] path,
      int depth,
      int at,
      int rank,
      long route,
      int shift) {
    if (weight >= floor) {
      Candidate edge = new Candidate(source, weight, block, path, depth);
      edge.at = at;
      edge.rank = rank;
      edge.route = route;
      edge.shift = shift;
      edge.next = passed;
      passed = edge;
    }
  }

  private static long extend(long route, int place, int shift) {
    return shift < 0 ? route : route | (long) place << shift;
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

  private void enqueue(Candidate edge) {
    if (queued == MAX_QUEUED) {
      edge.next = overflow;
      overflow = edge;
      return;
    }
    if (queued == queue.length) {
      queue = Arrays.copyOf(queue, 2 * queued);
    }
    int place = queued++;
    while (place > 0 && outranks(edge, queue[(place - 1) / 2])) {
      queue[place] = queue[(place - 1) / 2];
      place = (place - 1) / 2;
    }
    queue[place] = edge;
  }

  private Candidate removeBest() {
    Candidate best = queue[0];
    Candidate last = queue[--queued];
    int place = 0;
    for (int child = 1; child < queued; child = 2 * place + 1) {
      if (child + 1 < queued && outranks(queue[child + 1], queue[child])) {
        child++;
      }
      if (!outranks(queue[child], last)) {
        break;
      }
      queue[place] = queue[child];
      place = child;
    }
    queue[place] = last;
    return best;
  }

  @SuppressWarnings("ReferenceEquality") // A source is its identity.
  private static boolean outranks(Candidate edge, Candidate other) {
    if (edge.weight != other.weight) {
      return edge.weight > other.weight;
    }
    if (edge.source == other.source && edge.route != other.route) {
      return edge.route < other.route;
    }
    return Leaf.compareRank(edge.weight, tieOf(edge), other.weight, tieOf(other)) < 0;
  }

  /** The part of the best key below a candidate that breaks ties. It costs one descent. */
  private static byte[] tieOf(Candidate edge) {
    if (edge.tie == null) {
      edge.tie = findTie(edge);
    }
    return edge.tie;
  }

  private static byte[] findTie(Candidate edge) {
    Bytes bytes = edge.source.bytes;
    TieOrder ties = edge.source.ties;
    if (edge.at == NO_RECORD) {
      return new Subtree(bytes, edge.block, edge.weight, edge.leaves, edge.path, edge.depth)
          .bestKeyFrom(ties);
    }
    ByteBuffer in = bytes.segment(edge.block);
    long head = in.getLong(edge.at);
    int labelEnd = Records.labelEnd(in, edge.at, head);
    byte[] path = Arrays.copyOf(edge.path, edge.depth + labelEnd - edge.at + Long.BYTES);
    int depth = Records.copyLabel(in, edge.at, head, labelEnd, path, edge.depth);
    long leaves = Records.count(in, head, labelEnd);
    if (leaves == 1) {
      path[depth] = Trie.END;
      return Arrays.copyOfRange(path, ties.start(path), depth + 1);
    }
    long below = edge.block - Records.offset(in, head, labelEnd);
    return new Subtree(bytes, below, edge.weight, leaves, path, depth).bestKeyFrom(ties);
  }
}
