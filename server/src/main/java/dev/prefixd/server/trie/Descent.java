package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.byteAt;
import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;

/**
 * Follows given bytes down from the root of a trie, to the highest edge whose keys all start with
 * them. After a failed step it is of no more use.
 */
public final class Descent {
  private final Bytes bytes;

  // Where the edge's record is, and the length of its block's path. The root has no record.
  long block;
  int record = Records.NONE;
  int depth;

  // What the record says.
  private double weight;
  private long count;
  private long below;

  /** The part of its stored label that has not been followed. */
  private int labelAt;

  private int labelEnd;
  private int followed;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  public Descent(Trie trie) {
    bytes = trie.bytes();
    block = trie.root().position();
    below = block;
    weight = trie.root().weight();
    count = trie.count();
  }

  /** A descent that is where another is, and goes on by itself. */
  public Descent(Descent other) {
    bytes = other.bytes;
    block = other.block;
    record = other.record;
    depth = other.depth;
    weight = other.weight;
    count = other.count;
    below = other.below;
    labelAt = other.labelAt;
    labelEnd = other.labelEnd;
    followed = other.followed;
  }

  public long block() {
    return block;
  }

  public int record() {
    return record;
  }

  public int depth() {
    return depth;
  }

  /** The best weight on or below the edge. */
  public double weight() {
    return weight;
  }

  /** How many leaves are on or below the edge. */
  public long count() {
    return count;
  }

  /** False if no key goes on with {@code text[from, to)}, which must not hold {@link Trie#END}. */
  public boolean follow(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      int wanted = text[at] & 0xFF;
      boolean goesOn =
          labelAt < labelEnd ? byteAt(bytes.buffer(block), labelAt) == wanted : descendTo(wanted);
      if (!goesOn) {
        return false;
      }
      labelAt++;
      followed++;
    }
    return count > 0;
  }

  /** Follows a whole key from the root, and returns its leaf, or a deletion if there is none. */
  public Leaf find(byte[] key) {
    // A leaf's label is stored without its END, which may also be an edge of its own.
    boolean spelled = follow(key, 0, key.length - 1) && labelAt == labelEnd;
    return spelled && (isLeaf() || descendTo(Trie.END))
        ? new Leaf(key, weight, Records.value(bytes, block, block - below))
        : Leaf.deletion(key);
  }

  /** The weight of the key that ends right here; {@link Leaf#DELETED} if there is none. */
  public double weightOfKeyEndingHere() {
    if (labelAt < labelEnd) {
      return Leaf.DELETED;
    } else if (isLeaf()) {
      return weight;
    }
    Cursor edge = new Cursor(bytes, below, weight, count);
    return edge.skipTo(Trie.END) == Trie.END && edge.next() ? edge.weight() : Leaf.DELETED;
  }

  /** Whether it has come to a part of the trie that is just as it is in the base. */
  public boolean isInBase() {
    // An empty trie has no block, and may have lost all that the base holds.
    return count > 0 && block < bytes.length();
  }

  private boolean isLeaf() {
    return count == 1 && record != Records.NONE;
  }

  /** Moves below the edge, to the one that starts with a byte; false if there is none. */
  private boolean descendTo(int first) {
    if (count == 0 || isLeaf()) {
      return false;
    }
    block = below;
    ByteBuffer in = bytes.buffer(block);
    int start = bytes.offset(block);
    if (count >= Directory.MIN_LEAVES) {
      touched += Directory.touchAround(in, start, count);
    }
    int at = Directory.recordOf(in, start, Directory.listed(in, start, count), count, first);
    if (at < 0) {
      return false;
    }
    long head = longAt(in, at);
    record = at;
    depth = followed;
    labelAt = Records.labelAt(in, at, head);
    labelEnd = Records.labelEnd(in, at, head);
    weight = Records.weight(in, head, labelEnd, weight);
    count = Records.count(in, head, labelEnd);
    below = block - Records.offset(in, head, labelEnd);
    return Records.firstByte(in, at, head) == first;
  }
}
