package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;

/**
 * Numbers in the keys of a sort: seven bits to a byte, below a bit that keeps it from being END.
 */
final class SortKeys {
  static final int INT_DIGITS = 5;
  static final int LONG_DIGITS = 10;

  private static final int DIGIT_BITS = 7;

  private SortKeys() {}

  /** Spells an unsigned number so that keys sort as the numbers do. */
  static void spell(long number, byte[] key, int at, int digits) {
    long rest = number;
    for (int i = at + digits - 1; i >= at; i--, rest >>>= DIGIT_BITS) {
      key[i] = (byte) (rest | 1 << DIGIT_BITS);
    }
  }

  /** A key of so many free bytes, a number and END. */
  static byte[] endingWith(int number, int free) {
    byte[] key = new byte[free + INT_DIGITS + 1];
    spell(number, key, free, INT_DIGITS);
    key[key.length - 1] = Trie.END;
    return key;
  }

  /** The key of one of several pieces of something: its text, a 0, the piece's number and END. */
  static byte[] ofPiece(byte[] text, int number) {
    byte[] key = endingWith(number, text.length + 1);
    System.arraycopy(text, 0, key, 0, text.length);
    return key;
  }

  /** The text of the piece that a scan is on, and END. */
  static byte[] wholeOf(Scan piece) {
    byte[] whole = Arrays.copyOf(piece.key(), piece.keyLength() - INT_DIGITS - 1);
    whole[whole.length - 1] = Trie.END;
    return whole;
  }

  /** Whether a scan is on a piece of what {@link #wholeOf} gave. */
  static boolean isPieceOf(byte[] whole, Scan piece) {
    return piece.keyLength() == whole.length + INT_DIGITS + 1
        && Arrays.equals(whole, 0, whole.length - 1, piece.key(), 0, whole.length - 1);
  }
}
