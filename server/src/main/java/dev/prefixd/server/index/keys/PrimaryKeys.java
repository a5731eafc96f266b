package dev.prefixd.server.index.keys;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An entry's identity as a trie key that sorts in entry order: its key text, a marker, the term's
 * {@link TermDiff} if it has one, the id, and {@link Trie#END}.
 *
 * <p>The commonest entry, whose term is its key and which has no id, has END itself for a marker. A
 * packed trie does not store that, so such an entry costs its key text and nothing more.
 */
public final class PrimaryKeys {
  private static final byte TERM_LOWER = 0;
  private static final byte TERM_EQUAL_WITH_ID = 2;
  private static final byte TERM_HIGHER = 3;

  private PrimaryKeys() {}

  public static byte[] encode(String term, String id, Folding folding) {
    return encode(term.getBytes(StandardCharsets.UTF_8), id, folding);
  }

  /** For a term in UTF-8. */
  public static byte[] encode(byte[] term, String id, Folding folding) {
    byte[] keyText = folding.key(term);
    if (id.isEmpty() && Arrays.equals(keyText, term)) {
      byte[] plain = KeyText.encode(term, 1);
      plain[plain.length - 1] = Trie.END;
      return plain;
    }
    byte[] key = KeyText.encode(keyText, 0);
    byte[] spelled = KeyText.encode(term, 0);
    byte[] suffix = id.isEmpty() ? Leaf.NO_VALUE : KeyText.encode(id, 0);
    byte[] out =
        Arrays.copyOf(key, key.length + TermDiff.maxBytes(spelled.length) + suffix.length + 2);
    int order = Arrays.compareUnsigned(spelled, key);
    out[key.length] = order == 0 ? TERM_EQUAL_WITH_ID : order < 0 ? TERM_LOWER : TERM_HIGHER;
    int at = order == 0 ? key.length + 1 : TermDiff.write(spelled, key, out, key.length + 1);
    System.arraycopy(suffix, 0, out, at, suffix.length);
    out[at + suffix.length] = Trie.END;
    return Arrays.copyOf(out, at + suffix.length + 1);
  }

  /** The entry that has this identity and weight, and nothing more. */
  public static Entry decode(byte[] key, int length, double weight) {
    byte[] plain = KeyText.toUtf8(key, length - 1);
    return plain != null
        ? Entry.ofUtf8(plain, weight)
        : decodeMarked(key, KeyText.end(key, 0), length, weight);
  }

  private static Entry decodeMarked(byte[] key, int textEnd, int length, double weight) {
    byte[] term;
    int idAt = textEnd + 1;
    if (hasDiff(key[textEnd])) {
      byte[] roomy = new byte[length];
      long ends = TermDiff.read(key, textEnd, idAt, roomy);
      term = Arrays.copyOf(roomy, (int) ends);
      idAt = (int) (ends >>> Integer.SIZE);
    } else {
      term = Objects.requireNonNull(KeyText.toUtf8(key, textEnd));
    }
    Entry entry = Entry.ofUtf8(term, weight);
    if (idAt == length - 1) {
      return entry;
    }
    String id = KeyText.decode(key, idAt, length - 1);
    return entry.withDetails(id, ByteString.EMPTY, List.of(), List.of());
  }

  /** Whether the term is its own key text. */
  public static boolean spellsTerm(byte[] key) {
    return !hasDiff(key[KeyText.end(key, 0)]);
  }

  /** How many bytes of the key spell its term: keys that share them differ in their ids alone. */
  public static int termLength(byte[] key) {
    int textEnd = KeyText.end(key, 0);
    return hasDiff(key[textEnd])
        ? (int) (TermDiff.read(key, textEnd, textEnd + 1, new byte[key.length]) >>> Integer.SIZE)
        : textEnd + 1;
  }

  /** The same, but for a marker that says only whether an id follows. Equal bytes, equal terms. */
  public static int spellingLength(byte[] key) {
    return spellsTerm(key) ? KeyText.end(key, 0) : termLength(key);
  }

  /** A bound just before, or just after, all the keys that have this key text. */
  public static byte[] bound(String keyText, boolean after) {
    byte[] bound = KeyText.encode(keyText, after ? 1 : 0);
    if (after) {
      bound[bound.length - 1] = TERM_HIGHER + 1;
    }
    return bound;
  }

  private static boolean hasDiff(byte marker) {
    return marker == TERM_LOWER || marker == TERM_HIGHER;
  }
}
