package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * A position in a trie: a cursor for each level from a starting node down, and the key bytes that
 * lead there. It is an explicit stack, so the depth of a trie never threatens a thread's.
 */
public final class Path {
  private static final int INITIAL_LEVELS = 12;
  private static final int INITIAL_KEY = 48;

  private Cursor[] cursors = new Cursor[INITIAL_LEVELS];
  private int[] starts = new int[INITIAL_LEVELS];
  private byte[] key = new byte[INITIAL_KEY];
  private Cursor edge;
  private int level;
  private int start;
  private int length;

  public Path(Cursor root) {
    edge = root;
    cursors[0] = root;
  }

  /** The cursor of the deepest level. */
  public Cursor edge() {
    return edge;
  }

  public int level() {
    return level;
  }

  /** Holds the key up to {@link #length}; overwritten or replaced by the next move. */
  public byte[] key() {
    return key;
  }

  /** Where the current edge's label starts in the key. */
  public int start() {
    return start;
  }

  /** Where the label last {@linkplain #readLabel read} ends. */
  public int length() {
    return length;
  }

  /** Puts the current edge's label on the key, in place of its sibling's. */
  public void readLabel() {
    length = start + edge.labelLength;
    if (length + Cursor.COPY_SLACK > key.length) {
      key = Arrays.copyOf(key, 2 * (length + Cursor.COPY_SLACK));
    }
    edge.copyLabel(key, start);
  }

  /** Steps below the current edge, whose label has been read. */
  public void descend() {
    if (++level == cursors.length) {
      cursors = Arrays.copyOf(cursors, level * 2);
      starts = Arrays.copyOf(starts, level * 2);
    }
    Cursor reused = cursors[level];
    edge = edge.children(reused);
    if (reused == null) {
      cursors[level] = edge;
    }
    start = length;
    starts[level] = length;
  }

  /** As {@link #descend}, but gives up the current edge's later siblings, and keeps the level. */
  public void descendForGood() {
    edge.children(edge);
    start = length;
    starts[level] = length;
  }

  /** Returns to the edge above; false at the top. */
  public boolean ascend() {
    if (level == 0) {
      return false;
    }
    edge = cursors[--level];
    start = starts[level];
    return true;
  }

  /**
   * Moves to the next leaf whose level is at least {@code floor}. When there is none, it returns
   * false at level {@code floor}.
   */
  boolean nextLeaf(int floor, boolean backwards) {
    while (true) {
      if (backwards ? edge.previous() : edge.next()) {
        readLabel();
        if (edge.leaf) {
          return true;
        }
        descend();
      } else if (level == floor) {
        return false;
      } else {
        ascend();
      }
    }
  }

  /** Writes an edge's label at {@code at}, and returns {@code key} or a larger copy of it. */
  static byte[] appendLabel(byte[] key, int at, Cursor edge) {
    int needed = at + edge.labelLength + Cursor.COPY_SLACK;
    byte[] roomy = needed <= key.length ? key : Arrays.copyOf(key, needed * 2);
    edge.copyLabel(roomy, at);
    return roomy;
  }
}
