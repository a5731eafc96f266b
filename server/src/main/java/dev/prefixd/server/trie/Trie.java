package dev.prefixd.server.trie;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One version of a radix trie from keys to a weight and a value. It never changes, so it may be
 * read by any thread for any time.
 *
 * <p>A key is a byte string that ends with {@link #END} and holds it nowhere else. No key is thus a
 * prefix of another, and values sit on leaves alone. Keys order by unsigned bytes. Every edge knows
 * how many leaves are below it, and the best of their weights.
 *
 * @param ties how leaves of equal weight rank; null if by their whole keys
 */
public record Trie(Bytes bytes, Root root, @Nullable TieOrder ties) {
  /** The last byte of every key. It is not zero, so that a key can sort before a shorter one. */
  public static final byte END = 1;

  /** Where a trie's top block is, and what an edge to that block would know. */
  public record Root(long position, double weight, long count) {
    public static final Root EMPTY = new Root(0, 0, 0);

    /** Stored after the blocks, it also lets a reader load a few longs from any record. */
    public static final int BYTES = 4 * Long.BYTES;

    /** Writes the position, the weight, a number that is always 0, and the count. */
    public void writeTo(ByteSink out) throws IOException {
      out.writeFixed(position, Long.BYTES);
      out.writeFixed(Double.doubleToLongBits(weight), Long.BYTES);
      out.writeFixed(0, Long.BYTES);
      out.writeFixed(count, Long.BYTES);
    }

    /** Reads the root that ends at a position. Bytes that come from a disk need a checksum too. */
    public static Root before(Bytes bytes, long end) throws IOException {
      if (end < BYTES || end > bytes.length()) {
        throw new IOException("a trie cannot end at byte " + end);
      }
      long at = end - BYTES;
      long position = bytes.getLong(at);
      long count = bytes.getLong(at + 3 * Long.BYTES);
      if (count < 0 || (count > 0 && (position < 0 || position >= at))) {
        throw new IOException("the root of a trie is damaged");
      }
      return new Root(position, Double.longBitsToDouble(bytes.getLong(at + Long.BYTES)), count);
    }
  }

  public long count() {
    return root.count;
  }

  public boolean isEmpty() {
    return root.count == 0;
  }

  /** A new cursor before the first of the root's edges. */
  public Cursor edges() {
    return new Cursor(bytes, root.position, root.weight, root.count);
  }

  public @Nullable Leaf find(byte[] key) {
    Leaf found = new Descent(this).find(key);
    return found.isDeletion() ? null : found;
  }

  /** How many keys start with a prefix. */
  public long count(byte[] prefix) {
    Descent descent = new Descent(this);
    return descent.follow(prefix, 0, prefix.length) ? descent.count() : 0;
  }

  /** Every leaf, in key order. */
  public Scan scan() {
    return new PathScan(new Path(edges())) {
      @Override
      public boolean next() {
        if (nextWithin(false)) {
          return true;
        }
        if (!path.nextEdge()) {
          return false;
        }
        enter(false);
        return true;
      }
    };
  }
}
