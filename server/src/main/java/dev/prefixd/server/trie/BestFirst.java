package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Subtree.NO_RECORD;

import dev.prefixd.server.trie.Origin.Source;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.PriorityQueue;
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

  private static final int USUAL_EDGES = 32;
  private static final int USUAL_KEY_BYTES = 48;

  private final EdgeQueue queue = EdgeQueue.borrow();

  /** The best edges, once taken from the queue. A tie is thus broken only if it comes to matter. */
  private @Nullable PriorityQueue<TiedEdge> tied;

  /** By the first slot of each. */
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
    Source source = new Source(trie.bytes(), edge.count(), trie.ties(), skipped, judge);
    long route = trie.ties() == null ? Routes.EMPTY : Routes.NONE;
    queue.stage(edge.weight(), route, edge.position(), length, NO_RECORD, EdgeQueue.UNLISTED);
    admit(new Origin(source, key), Judge.MORE, false);
  }

  /** Offers leaves until none is left that may be wanted, and is then empty. */
  public void run() {
    boolean oneSubtree = queue.admitted() == 1;
    while (!queue.isEmpty() || tied != null) {
      boolean inOrder = queue.isInOrder();
      int slot = inOrder ? removeBest() : queue.remove();
      Origin origin = origins[queue.origin(slot)];
      floor = origin.source().judge().floor();
      int answer = Judge.ENOUGH;
      if (queue.weight(slot) >= floor) {
        Leaf leaf = descend(origin, slot);
        answer = origin.source().judge().offer(leaf);
        admit(new Origin(origin.source(), leaf.key()), answer, oneSubtree);
      }
      if (answer == Judge.ENOUGH && inOrder) {
        break;
      }
    }
    queue.clear();
    tied = null;
  }

  /** Ends the use of a ranking that has been run. */
  @Override
  public void close() {
    queue.release();
  }

  private void admit(Origin origin, int depthBound, boolean byRoute) {
    int first = queue.admitted();
    if (first >= origins.length) {
      origins = Arrays.copyOf(origins, 2 * first);
    }
    origins[first] = origin;
    queue.admit(depthBound, byRoute);
  }

  private int removeBest() {
    if (tied == null) {
      int slot = queue.remove();
      if (!queue.isTied()) {
        return slot;
      }
      tied = new PriorityQueue<>();
      tied.add(tiedEdge(slot));
    }
    while (queue.isTied()) {
      tied.add(tiedEdge(queue.remove()));
    }
    int best = tied.remove().slot;
    if (tied.isEmpty()) {
      tied = null;
    }
    return best;
  }

  private TiedEdge tiedEdge(int slot) {
    return new TiedEdge(queue, slot, origins[queue.origin(slot)]);
  }

  /** Follows best edges from a queued one to a leaf, and stages those that it passes over. */
  private Leaf descend(Origin origin, int slot) {
    Bytes bytes = origin.source().bytes();
    double weight = queue.weight(slot);
    long block = queue.block(slot);
    long route = queue.route(slot);
    int depth = queue.depth(slot);
    int rank = queue.rank(slot);
    int at = queue.record(slot);
    byte[] key = Path.withRoom(path, depth);
    System.arraycopy(origin.key(), 0, key, 0, depth);
    if (rank < EdgeQueue.UNLISTED) {
      passOverRank(
          bytes.segment(block), bytes.offset(block), block, weight, depth, rank + 1, route);
    }
    for (long leaves = origin.source().leaves(); ; at = NO_RECORD) {
      ByteBuffer in = bytes.segment(block);
      if (at == NO_RECORD) {
        int start = bytes.offset(block);
        touched += Directory.touchAround(in, start, leaves);
        int listed = Directory.listed(in, start, leaves);
        if (listed > 0) {
          int place = Directory.placeOfRank(in, start, listed, 0);
          at = Directory.recordAt(in, start, listed, place);
          route = Routes.extend(route, place, listed);
          passOverRank(in, start, block, weight, depth, 1, route);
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
              if (best >= floor) {
                queue.stage(best, toRecord, block, depth, record, EdgeQueue.UNLISTED);
              }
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
        return new Leaf(Arrays.copyOf(key, depth + 1), weight, Records.value(bytes, block, offset));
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
      ByteBuffer in, int start, long block, double weight, int depth, int rank, long route) {
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    if (rank < listed) {
      int place = Directory.placeOfRank(in, start, listed, rank);
      int at = Directory.recordAt(in, start, listed, place);
      long head = in.getLong(at);
      double best = Records.weight(in, head, Records.labelEnd(in, at, head), weight);
      if (best >= floor) {
        queue.stage(best, Routes.sibling(route, place, listed), block, depth, at, rank);
      }
    }
  }
}
