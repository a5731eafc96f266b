package dev.prefixd.server.index.words;

import dev.prefixd.server.query.KeyText;

/**
 * Sums up the words of an entry in 32 bits, one for each of a word's first three prefixes.
 *
 * <p>An entry whose signature lacks a bit of a typed word does not have that word. So a query runs
 * through its shortest list alone, and turns to the others only for the few entries that pass.
 */
final class Signatures {
  private static final int PREFIXES = 3;
  private static final int MULTIPLIER = 0x9E37_79B9;

  private Signatures() {}

  /** The bits that every word which starts with {@code text[from, to)} has. */
  static int of(byte[] text, int from, int to) {
    int bits = 0;
    int hash = 0;
    for (int at = from, prefixes = 0; at < to && prefixes < PREFIXES; at++) {
      hash = (hash + text[at]) * MULTIPLIER;
      if (at + 1 == to || !KeyText.continues(text[at + 1])) {
        // The top five bits of the hash choose the bit.
        bits |= 1 << (hash >>> (Integer.SIZE - 5));
        prefixes++;
      }
    }
    return bits;
  }
}
