package dev.prefixd.server.trie;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Ranks any number of the leaves of any trie. Each cursor passed on the way down moves on to its
 * next best edge and joins the queue, so a node holds one place there.
 */
final class CursorRanking implements RankedLeaves {
  /** Bounds the memory that a caller who refuses many leaves can cost. */
  private static final int MAX_QUEUED = 1 << 13;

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
      int byLeaf = cursor.breakTie(other.cursor);
      if (byLeaf != 0) {
        return byLeaf;
      }
      // Neither edge is below the other, so their paths part by the end of the shorter.
      int common = Math.min(depth, other.depth);
      int parting = Arrays.mismatch(key, 0, common, other.key, 0, common);
      parting = parting < 0 ? common : parting;
      return byteAt(parting) - other.byteAt(parting);
    }

    private int byteAt(int position) {
      return position < depth ? key[position] & 0xFF : cursor.firstByte;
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
    Siblings at = gaveUp() ? null : queue.poll();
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
  public boolean gaveUp() {
    return queue.size() > MAX_QUEUED;
  }
}
