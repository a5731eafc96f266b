package dev.prefixd.server.index;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Trie;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * An entry's identity as a trie key that sorts in entry order: its key text, a marker, the term's
 * {@link TermDiff} if it has one, the id, and {@link Trie#END}.
 *
 * <p>The commonest entry, whose term is its key and which has no id, has END itself for a marker. A
 * packed trie does not store that, so such an entry costs its key text and nothing more.
 */
final class PrimaryKeys {
  private static final byte TERM_LOWER = 0;
  private static final byte TERM_EQUAL_WITH_ID = 2;
  private static final byte TERM_HIGHER = 3;

  private PrimaryKeys() {}

  static byte[] encode(String term, String id, Folding folding) {
    String keyText = folding.key(term);
    if (id.isEmpty() && keyText.equals(term)) {
      byte[] plain = KeyText.encode(term, 1);
      plain[plain.length - 1] = Trie.END;
      return plain;
    }
    byte[] key = KeyText.encode(keyText, 0);
    byte[] spelled = KeyText.encode(term, 0);
    byte[] suffix = KeyText.encode(id, 0);
    byte[] out =
        Arrays.copyOf(key, key.length + TermDiff.maxBytes(spelled.length) + suffix.length + 2);
    int order = Arrays.compareUnsigned(spelled, key);
    out[key.length] = order == 0 ? TERM_EQUAL_WITH_ID : order < 0 ? TERM_LOWER : TERM_HIGHER;
    int at = order == 0 ? key.length + 1 : TermDiff.write(spelled, key, out, key.length + 1);
    System.arraycopy(suffix, 0, out, at, suffix.length);
    out[at + suffix.length] = Trie.END;
    return Arrays.copyOf(out, at + suffix.length + 1);
  }

  static EntryKey decode(byte[] key, int length) {
    int textEnd = KeyText.end(key, 0);
    if (!hasDiff(key[textEnd])) {
      return new EntryKey(KeyText.decode(key, 0, textEnd), id(key, textEnd + 1, length));
    }
    byte[] term = new byte[length];
    long ends = TermDiff.read(key, textEnd, textEnd + 1, term);
    return new EntryKey(
        new String(term, 0, (int) ends, StandardCharsets.UTF_8),
        id(key, (int) (ends >>> Integer.SIZE), length));
  }

  /** How many bytes of the key spell its term: keys that share them differ in their ids alone. */
  static int termLength(byte[] key) {
    int textEnd = KeyText.end(key, 0);
    return hasDiff(key[textEnd])
        ? (int) (TermDiff.read(key, textEnd, textEnd + 1, new byte[key.length]) >>> Integer.SIZE)
        : textEnd + 1;
  }

  /** A bound just before, or just after, all the keys that have this key text. */
  static byte[] bound(String keyText, boolean after) {
    byte[] bound = KeyText.encode(keyText, after ? 1 : 0);
    if (after) {
      bound[bound.length - 1] = TERM_HIGHER + 1;
    }
    return bound;
  }

  private static boolean hasDiff(byte marker) {
    return marker == TERM_LOWER || marker == TERM_HIGHER;
  }

  private static String id(byte[] key, int from, int length) {
    return from >= length - 1 ? "" : KeyText.decode(key, from, length - 1);
  }
}
