package dev.prefixd.server.index.keys;

import com.google.common.hash.Hashing;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import java.util.Objects;

/**
 * How a key of the trie of texts names its entry: by ending with the entry's primary key.
 *
 * <p>A long term would then be repeated for each of its words, which costs the square of its
 * length. So it is <em>shortened</em> to its first bytes, a marker and a hash, and the trie holds
 * the whole once, under that hash.
 */
public final class References {
  /** References sort as their primary keys do, unless both start with the same so many bytes. */
  public static final int ORDERED_BYTES = 48;

  private static final byte MARKER = (byte) 0xFF;
  private static final int HASH_BYTES = 20;
  private static final int SHORTENED_BYTES = ORDERED_BYTES + 1 + HASH_BYTES;

  /** Starts the keys that hold long terms. Such a key goes on from a reference's marker. */
  static final byte LONG_TERM = 5;

  private References() {}

  static byte[] of(byte[] primaryKey) {
    if (primaryKey.length <= ORDERED_BYTES) {
      return primaryKey;
    }
    int termEnd = termEnd(primaryKey);
    // No id holds the marker, so a key that looks shortened has it in its term.
    if (termEnd <= SHORTENED_BYTES && !isShortened(primaryKey)) {
      return primaryKey;
    }
    byte[] reference = Arrays.copyOf(primaryKey, SHORTENED_BYTES + primaryKey.length - termEnd);
    reference[ORDERED_BYTES] = MARKER;
    byte[] hash = Hashing.sha256().hashBytes(primaryKey, 0, termEnd).asBytes();
    for (int i = 0; i < HASH_BYTES; i++) {
      // The high bit keeps the byte from being END.
      reference[ORDERED_BYTES + 1 + i] = (byte) (hash[i] | 0x80);
    }
    System.arraycopy(primaryKey, termEnd, reference, SHORTENED_BYTES, primaryKey.length - termEnd);
    return reference;
  }

  static boolean isShortened(byte[] reference) {
    return reference.length > ORDERED_BYTES && reference[ORDERED_BYTES] == MARKER;
  }

  /** The leaf that holds the term of a shortened reference. */
  static Leaf longTerm(byte[] reference, byte[] primaryKey) {
    return new Leaf(longTermKey(reference), 0, Arrays.copyOf(primaryKey, termEnd(primaryKey)));
  }

  public static byte[] primaryKey(byte[] reference, Trie texts) {
    if (!isShortened(reference)) {
      return reference;
    }
    byte[] term = Objects.requireNonNull(texts.find(longTermKey(reference))).value();
    byte[] key = Arrays.copyOf(term, term.length + reference.length - SHORTENED_BYTES);
    System.arraycopy(reference, SHORTENED_BYTES, key, term.length, key.length - term.length);
    return key;
  }

  /** As {@link PrimaryKeys#termLength}, for a reference. */
  public static int termLength(byte[] reference) {
    return isShortened(reference) ? SHORTENED_BYTES : PrimaryKeys.termLength(reference);
  }

  private static int termEnd(byte[] primaryKey) {
    return Math.min(PrimaryKeys.termLength(primaryKey), primaryKey.length - 1);
  }

  private static byte[] longTermKey(byte[] reference) {
    byte[] key = Arrays.copyOfRange(reference, ORDERED_BYTES, reference.length);
    key[0] = LONG_TERM;
    return key;
  }
}
