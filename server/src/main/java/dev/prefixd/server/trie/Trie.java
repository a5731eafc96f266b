package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * An immutable radix trie from keys to a weight and a value.
 *
 * <p>A key is a byte string that ends with {@link #END} and holds it nowhere else. No key is thus a
 * prefix of another, and values sit on leaves alone. Keys order by unsigned bytes.
 */
public sealed interface Trie permits PackedTrie, MutableTrie {
  /** The last byte of every key. It is not zero, so that a key can sort before a shorter one. */
  byte END = 1;

  /** A new cursor before the first of the root's edges. */
  Cursor root();

  boolean isEmpty();

  /** The sum of the leaves' counts. */
  long count();

  @Nullable Leaf find(byte[] key);

  /** As {@link Cursor#rankBelow}, for the whole trie, which must not be empty. */
  default RankedLeaves ranked(int leaves) {
    return new CursorRanking(root(), Leaf.NO_VALUE, 0);
  }

  /** Every leaf, in key order. */
  default Scan scan() {
    return new TrieScan(this);
  }
}
