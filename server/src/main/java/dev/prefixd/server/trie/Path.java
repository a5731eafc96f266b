package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * A position in a trie: a cursor for each level from a starting node down, and the key bytes that
 * lead there. It is an explicit stack, so the depth of a trie never threatens a thread's.
 */
public final class Path {
  private static final int INITIAL_LEVELS = 12;
  private static final int INITIAL_ROOM = 48;

  private Cursor[] cursors = new Cursor[INITIAL_LEVELS];
  private int[] starts = new int[INITIAL_LEVELS];
  private byte[] key;
  private Cursor edge;
  private int level;
  private int start;
  private int length;

  public Path(Cursor root) {
    this(root, Leaf.NO_VALUE, 0);
  }

  /** Starts at a node whose own path is {@code above[0, depth)}. */
  public Path(Cursor top, byte[] above, int depth) {
    key = Arrays.copyOf(above, depth + INITIAL_ROOM);
    edge = top;
    cursors[0] = top;
    start = depth;
    starts[0] = depth;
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
    length = start + edge.labelLength();
    key = withRoom(key, length);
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

  /** Moves to the next edge in key order that is not below this one, and reads its label. */
  public boolean nextEdge() {
    while (!edge.next()) {
      if (!ascend()) {
        return false;
      }
    }
    readLabel();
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
        if (edge.isLeaf()) {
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

  /** The leaf at the end of the path. */
  public Leaf leaf() {
    return new Leaf(Arrays.copyOf(key, length), edge.weight(), edge.value());
  }

  /** A key, or a larger copy, into which a label that ends at {@code length} can be copied. */
  public static byte[] withRoom(byte[] key, int length) {
    int needed = length + Long.BYTES;
    return needed <= key.length ? key : Arrays.copyOf(key, 2 * needed);
  }
}
