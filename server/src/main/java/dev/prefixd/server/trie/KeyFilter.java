package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.LONGS;

/**
 * A Bloom filter that spares most misses a walk through a mutable trie, whose every level is a
 * cache miss. A key's bits lie in one word.
 *
 * <p>The versions of a trie share one filter. Bits are only ever set, by one writer, and before the
 * version that needs them is published, so what a racing reader sees errs only towards "maybe".
 */
public final class KeyFilter {
  private static final int KEYS_PER_WORD = 4;
  private static final long MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;

  private final long[] words;
  private long added;

  /** A filter of a trie's keys, with room for {@code capacity} in all. */
  public KeyFilter(Trie trie, int capacity) {
    words = new long[capacity / KEYS_PER_WORD + 1];
    for (Scan scan = trie.scan(); scan.next(); ) {
      add(scan.key(), scan.keyLength());
    }
  }

  public void add(byte[] key, int length) {
    long hash = hash(key, length);
    words[wordOf(hash)] |= bitsOf(hash);
    added++;
  }

  public boolean mayContain(byte[] key) {
    long hash = hash(key, key.length);
    return (~words[wordOf(hash)] & bitsOf(hash)) == 0;
  }

  /** Whether it has taken more keys than it has room for. It is then still right, but less use. */
  public boolean isCrowded() {
    return added > (long) words.length * KEYS_PER_WORD;
  }

  private int wordOf(long hash) {
    return (int) (((hash >>> Integer.SIZE) * words.length) >>> Integer.SIZE);
  }

  private static long bitsOf(long hash) {
    return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12);
  }

  private static long hash(byte[] key, int length) {
    long hash = length;
    if (length < Long.BYTES) {
      for (int at = 0; at < length; at++) {
        hash = hash << Byte.SIZE | (key[at] & 0xFF);
      }
      return mix(hash);
    }
    for (int at = 0; at < length - Long.BYTES; at += Long.BYTES) {
      hash = mix(hash ^ (long) LONGS.get(key, at));
    }
    return mix(hash ^ (long) LONGS.get(key, length - Long.BYTES));
  }

  private static long mix(long value) {
    long product = value * MULTIPLIER;
    product = (product ^ product >>> Integer.SIZE) * MULTIPLIER;
    return product ^ product >>> Integer.SIZE;
  }
}
