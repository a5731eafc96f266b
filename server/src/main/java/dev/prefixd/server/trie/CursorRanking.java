package dev.prefixd.server.trie;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Ranks the leaves of any trie whose cursors can break ties. Each cursor passed on the way down
 * moves on to its next best edge and joins the queue, so a node holds one place there.
 */
final class CursorRanking implements RankedLeaves {
  /** The edges of one node not yet taken. The node's path is {@code key} up to {@code depth}. */
  private static final class Siblings implements Comparable<Siblings> {
    final Cursor cursor;
    final int depth;
    byte[] key = Leaf.NO_VALUE;

    Siblings(Cursor cursor, int depth) {
      this.cursor = cursor;
      this.depth = depth;
    }

    @Override
    public int compareTo(Siblings other) {
      if (cursor.weight != other.cursor.weight) {
        return cursor.weight > other.cursor.weight ? -1 : 1;
      }
      return cursor.breakTie(other.cursor);
    }
  }

  private final PriorityQueue<Siblings> queue = new PriorityQueue<>();

  /** The nodes on the way to the current leaf. */
  private final List<Siblings> trail = new ArrayList<>();

  private byte[] key;

  CursorRanking(Cursor edges, byte[] path, int depth) {
    key = path;
    trail.add(new Siblings(edges, depth));
  }

  @Override
  public boolean next(double floor) {
    // The last descent's cursors move on only now: the caller may well have had enough.
    for (Siblings passed : trail) {
      if (passed.cursor.nextBest(floor)) {
        passed.key = key;
        queue.add(passed);
      }
    }
    trail.clear();
    Siblings at = queue.poll();
    if (at == null || at.cursor.weight < floor) {
      return false;
    }
    byte[] path = Arrays.copyOf(at.key, at.depth + 4 * Cursor.COPY_SLACK);
    while (true) {
      trail.add(at);
      path = Path.appendLabel(path, at.depth, at.cursor);
      int end = at.depth + at.cursor.labelLength;
      if (at.cursor.leaf) {
        key = Arrays.copyOf(path, end);
        return true;
      }
      at = new Siblings(at.cursor.children(null), end);
      at.cursor.nextBest(floor);
    }
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public Leaf leaf(Trie entries) {
    return trail.get(trail.size() - 1).cursor.leaf(key, entries);
  }

  @Override
  public void skipSharing(int length) {
    trail.removeIf(passed -> passed.depth >= length);
  }

  @Override
  public int queued() {
    return queue.size();
  }
}
