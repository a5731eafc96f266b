package dev.prefixd.server.query;

import dev.prefixd.server.trie.Sieve;

/**
 * What a {@link TypoMatcher} wants where one edit is left. All but a few code points would use that
 * edit up, and must then be followed by the same few pieces of the key.
 */
final class TypoSieve extends Sieve {
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;

  private final long[] texts = new long[MAX_TEXTS];
  private int size;

  /** Up to eight bytes that may belong to a code point of the key. */
  private long familiar;

  private int unread;

  /** Starts afresh, with so many bytes of a code point yet to come, or with 0 between two. */
  void reset(int unreadBytes) {
    unread = unreadBytes;
    familiar = 0;
    size = 0;
  }

  void addFamiliar(int nextByte) {
    familiar = familiar << Byte.SIZE | nextByte;
  }

  void addText(long text) {
    texts[size++] = text;
  }

  @Override
  protected int wildcard(int firstByte) {
    // Subtracting 1 from each byte borrows at a byte that is zero, which is one that was equal.
    long differences = familiar ^ (firstByte * LOW_BITS);
    boolean isFamiliar = ((differences - LOW_BITS) & ~differences & HIGH_BITS) != 0;
    if (isFamiliar || firstByte < KeyText.SHIFT) {
      return WANTED;
    }
    return unread > 0 ? unread : KeyText.width((byte) firstByte);
  }

  @Override
  protected int texts() {
    return size;
  }

  @Override
  protected long text(int index) {
    return texts[index];
  }
}
