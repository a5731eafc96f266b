package dev.prefixd.server.index.keys;

import dev.prefixd.server.query.KeyText;
import java.util.Arrays;

/**
 * Spells a term as its differences from its key, so that "Paris" costs three bytes more than
 * "paris" and not five. Diffs against one key sort as their terms do, and none is a prefix of
 * another.
 *
 * <p>A diff is a series of tokens. Each says how many code points equal the key's and whether the
 * next is lower or higher, and is followed by that code point. Of two terms, the one that first
 * drops below the key sorts first, and the one that first rises above it sorts last; the tokens'
 * values are laid out in just that order. Both texts are in {@link KeyText}.
 */
final class TermDiff {
  private static final int MAX_RUN = 126;

  /** Plus the run. Starts above the byte that ends a trie key. */
  private static final int LOWER = 2;

  /** The next {@link #MAX_RUN} code points are equal, or else all that the key has left. */
  private static final int EQUAL = LOWER + MAX_RUN;

  /** Minus the run. */
  private static final int HIGHER = 255;

  /** In place of a code point: the term ends although the key goes on. */
  private static final byte TERM_ENDS = 0;

  private TermDiff() {}

  static int maxBytes(int termBytes) {
    return 2 * termBytes + 2;
  }

  /** Writes the diff at {@code at}, and returns where it ends. */
  static int write(byte[] term, byte[] key, byte[] out, int at) {
    int end = at;
    int inKey = 0;
    int run = 0;
    for (int inTerm = 0; inTerm < term.length; ) {
      int width = KeyText.width(term[inTerm]);
      int keyWidth = inKey < key.length ? KeyText.width(key[inKey]) : 0;
      int order = compare(term, inTerm, width, key, inKey, keyWidth);
      if (order != 0) {
        out[end++] = (byte) (order < 0 ? LOWER + run : HIGHER - run);
        System.arraycopy(term, inTerm, out, end, width);
        end += width;
        run = 0;
      } else if (++run == MAX_RUN) {
        out[end++] = (byte) EQUAL;
        run = 0;
      }
      inTerm += width;
      inKey += keyWidth;
    }
    if (inKey == key.length) {
      out[end++] = (byte) EQUAL;
    } else {
      out[end++] = (byte) (LOWER + run);
      out[end++] = TERM_ENDS;
    }
    return end;
  }

  /**
   * Reads the diff at {@code at} against the key {@code bytes[0, keyEnd)}, and writes the term as
   * plain UTF-8, for which {@code bytes.length} is always room enough.
   *
   * @return where the diff ends in the high half, and the term's length in the low
   */
  static long read(byte[] bytes, int keyEnd, int at, byte[] term) {
    int inDiff = at;
    int inKey = 0;
    int length = 0;
    while (true) {
      int token = bytes[inDiff++] & 0xFF;
      int run = token <= EQUAL ? token - LOWER : HIGHER - token;
      for (; inKey < keyEnd && (KeyText.continues(bytes[inKey]) || run-- > 0); inKey++) {
        term[length++] = (byte) (bytes[inKey] - KeyText.SHIFT);
      }
      if (token == EQUAL) {
        if (run > 0) {
          break;
        }
      } else if (bytes[inDiff] == TERM_ENDS) {
        inDiff++;
        break;
      } else {
        for (int left = KeyText.width(bytes[inDiff]); left > 0; left--) {
          term[length++] = (byte) (bytes[inDiff++] - KeyText.SHIFT);
        }
        inKey += inKey < keyEnd ? KeyText.width(bytes[inKey]) : 0;
      }
    }
    return (long) inDiff << Integer.SIZE | length;
  }

  private static int compare(byte[] a, int aFrom, int aWidth, byte[] b, int bFrom, int bWidth) {
    return aWidth == 1 && bWidth > 0
        ? Byte.compareUnsigned(a[aFrom], b[bFrom])
        : Arrays.compareUnsigned(a, aFrom, aFrom + aWidth, b, bFrom, bFrom + bWidth);
  }
}
