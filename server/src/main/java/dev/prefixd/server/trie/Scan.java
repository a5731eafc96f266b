package dev.prefixd.server.trie;

import java.util.Arrays;

/** Distinct keys in order, read in place: what it returns is good until the next move. */
public interface Scan {
  /** Moves to the next leaf, the first at the start. Not to be called again after false. */
  boolean next();

  /** Holds the key in its first {@link #keyLength} bytes. */
  byte[] key();

  int keyLength();

  /** {@link Leaf#DELETED} for a deletion. */
  double weight();

  byte[] value();

  /** The current leaf, to keep. */
  default Leaf leaf() {
    return new Leaf(Arrays.copyOf(key(), keyLength()), weight(), value());
  }
}
