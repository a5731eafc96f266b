package dev.prefixd.server.trie;

import java.util.Arrays;

/** Follows given bytes down from the root of a trie. After a failed step it is of no more use. */
public final class Descent {
  private final Cursor edge;

  /** How many bytes of the edge's label have been followed. */
  private int followed;

  public Descent(Trie trie) {
    edge = trie.edges();
    edge.moveAbove(trie.count());
  }

  /** The highest edge whose keys all start with the bytes followed. */
  public Cursor edge() {
    return edge;
  }

  /** False if no key goes on with {@code text[from, to)}. */
  public boolean follow(byte[] text, int from, int to) {
    Cursor cursor = edge;
    int inLabel = followed;
    for (int at = from; at < to; at++) {
      int wanted = text[at] & 0xFF;
      if (inLabel < cursor.labelLength()) {
        if (cursor.labelByte(inLabel++) != wanted) {
          return false;
        }
      } else if (cursor.descendTo(wanted)) {
        inLabel = 1;
      } else {
        return false;
      }
    }
    followed = inLabel;
    return cursor.count() > 0;
  }

  /** Follows a whole key from the root, and returns its leaf, or a deletion if there is none. */
  public Leaf find(byte[] key) {
    return follow(key, 0, key.length)
        ? new Leaf(key, edge.weight(), edge.value())
        : Leaf.deletion(key);
  }

  /** Whether it has come to a part of the trie that is just as it is in the base. */
  public boolean isInBase() {
    return edge.isInBase();
  }

  /** The weight of the key that ends right here; {@link Leaf#DELETED} if there is none. */
  public double weightOfKeyEndingHere() {
    if (followed < edge.labelLength()) {
      return edge.labelByte(followed) == Trie.END ? edge.weight() : Leaf.DELETED;
    }
    Cursor below = edge.children(null);
    return below.skipTo(Trie.END) == Trie.END && below.next() ? below.weight() : Leaf.DELETED;
  }

  /** The whole path to the end of the edge, given all the bytes that were followed. */
  public byte[] path(byte[] text) {
    int rest = edge.labelLength() - followed;
    byte[] path = rest == 0 ? text : Arrays.copyOf(text, text.length + rest);
    for (int i = 0; i < rest; i++) {
      path[text.length + i] = (byte) edge.labelByte(followed + i);
    }
    return path;
  }
}
