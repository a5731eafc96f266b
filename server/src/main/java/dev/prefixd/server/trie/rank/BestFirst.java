package dev.prefixd.server.trie.rank;

import static dev.prefixd.server.trie.Buffers.longAt;

import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Directory;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Records;
import dev.prefixd.server.trie.Trie;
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
    Trie trie();

    /** In a trie with no tie order, how many bytes of each key play no part in its rank. */
    int skipped();

    /** The weight below which no leaf is wanted. It never falls. */
    double floor();

    /** Considers a leaf, whose key is {@code keys[from, to)} until the call returns. */
    Wanted offer(byte[] keys, int from, int to, double weight, byte[] value);

    /** How many bytes of the last key offered name its group, after {@link Wanted#OTHER_GROUPS}. */
    int groupLength();
  }

  /** Which of the leaves that rank below an offered one may still be wanted. */
  public enum Wanted {
    ANY,
    /** Those whose keys do not start with the same {@link Judge#groupLength} bytes. */
    OTHER_GROUPS,
    /** None, from any subtree. */
    NONE
  }

  private final EdgeQueue queue = EdgeQueue.borrow();
  private Judge[] judges = new Judge[2];
  private int subtrees;
  private double floor;

  /** The best edges, once taken from the queue. A tie is thus broken only if it comes to matter. */
  private @Nullable PriorityQueue<TiedEdge> tied;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  /** Adds the leaves whose keys start with the bytes that a descent has followed. */
  public void add(Judge judge, Descent descent, byte[] followed) {
    begin(judge, followed, descent.depth());
    queue.add(descent.weight(), descent.block(), descent.depth(), descent.record(), 0);
  }

  /** Adds the leaves on or below the edge at the end of a path. */
  public void add(Judge judge, Path path) {
    Cursor edge = path.edge();
    begin(judge, path.key(), path.start());
    queue.add(edge.weight(), edge.block(), path.start(), edge.record(), 0);
  }

  /** Offers leaves until none is left that may be wanted, and is then empty. */
  public void run() {
    while (!queue.isEmpty() || tied != null) {
      boolean inOrder = queue.isInOrder();
      int slot = inOrder ? removeBest() : queue.remove();
      Judge judge = judges[queue.subtree(slot)];
      floor = judge.floor();
      int added = queue.size();
      Wanted wanted = queue.weight(slot) < floor ? Wanted.NONE : descend(slot, judge);
      if (wanted == Wanted.NONE && inOrder) {
        break;
      } else if (wanted != Wanted.ANY) {
        queue.dropFrom(added, wanted == Wanted.NONE ? 0 : judge.groupLength());
      }
    }
    queue.clear();
    subtrees = 0;
    tied = null;
  }

  /** Ends the use of a ranking that has been run. */
  @Override
  public void close() {
    queue.release();
  }

  /** Numbers a subtree. */
  private void begin(Judge judge, byte[] path, int length) {
    if (subtrees == judges.length) {
      judges = Arrays.copyOf(judges, 4 * subtrees);
    }
    judges[subtrees] = judge;
    queue.beginPath(subtrees++, path, length);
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
    return new TiedEdge(queue, slot, judges[queue.subtree(slot)]);
  }

  /** Follows best edges from a queued one, queues the others, and offers the leaf. */
  private Wanted descend(int slot, Judge judge) {
    Bytes bytes = judge.trie().bytes();
    double weight = queue.weight(slot);
    long block = queue.block(slot);
    int depth = queue.depth(slot);
    int at = queue.record(slot);
    int nextRank = queue.nextRank(slot);
    int keyAt = queue.continuePath(slot);
    if (nextRank > 0) {
      passOverRank(bytes.buffer(block), bytes.offset(block), block, weight, depth, nextRank);
    }
    for (long leaves = judge.trie().count(); ; at = Records.NONE) {
      ByteBuffer in = bytes.buffer(block);
      if (at == Records.NONE) {
        int start = bytes.offset(block);
        touched += Directory.touchAround(in, start, leaves);
        int listed = Directory.listed(in, start, leaves);
        if (listed > 0) {
          int place = Directory.placeOfRank(in, start, listed, 0);
          at = Directory.recordAt(in, start, listed, place);
          passOverRank(in, start, block, weight, depth, 1);
        } else {
          for (int record = Directory.recordsAt(start, 0, leaves); record >= 0; ) {
            long head = longAt(in, record);
            int labelEnd = Records.labelEnd(in, record, head);
            if (at == Records.NONE && Records.inheritsWeight(head)) {
              at = record;
            } else {
              double best = Records.weight(in, head, labelEnd, weight);
              if (best >= floor) {
                queue.add(best, block, depth, record, 0);
              }
            }
            record = Records.next(in, head, labelEnd);
          }
        }
      }
      long head = longAt(in, at);
      int labelEnd = Records.labelEnd(in, at, head);
      byte[] keys = queue.paths(keyAt + depth + labelEnd - at);
      depth = Records.copyLabel(in, at, head, labelEnd, keys, keyAt + depth) - keyAt;
      long offset = Records.offset(in, head, labelEnd);
      leaves = Records.count(in, head, labelEnd);
      if (leaves == 1) {
        keys[keyAt + depth] = Trie.END;
        byte[] value = Records.value(bytes, block, offset);
        return judge.offer(keys, keyAt, keyAt + depth + 1, weight, value);
      }
      block -= offset;
    }
  }

  /**
   * Queues the edge that has a rank in a block's directory, if there is one.
   *
   * @param weight that of the edge which ranks just above it. If this edge inherits its weight, so
   *     did that one, and the weight is the block's.
   */
  private void passOverRank(
      ByteBuffer in, int start, long block, double weight, int depth, int rank) {
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    if (rank < listed) {
      int place = Directory.placeOfRank(in, start, listed, rank);
      int at = Directory.recordAt(in, start, listed, place);
      long head = longAt(in, at);
      double best = Records.weight(in, head, Records.labelEnd(in, at, head), weight);
      if (best >= floor) {
        queue.add(best, block, depth, at, rank + 1);
      }
    }
  }
}
