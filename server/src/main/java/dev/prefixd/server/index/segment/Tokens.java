package dev.prefixd.server.index.segment;

import dev.prefixd.server.model.Limits;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * What a segment has a list for. A token is a kind and then a text. In a {@code String} the kind is
 * the first character, and in the dictionary it is a byte before {@link KeyText}.
 */
public final class Tokens {
  /** A word of a name, which is the term or an alias. */
  public static final byte WORD = 2;

  /** A part of a word of a name. In a word index it may also be spelled with its umlauts in two. */
  public static final byte PART = 3;

  public static final byte TAG = 4;

  /**
   * A short word or part, and the first letter of the next. Nearly any typed word starts with some
   * common short one, and this tells at once whether the text goes on as the typed word does.
   */
  public static final byte JOINT = 5;

  /** Marks the {@link Repeats}. */
  static final byte REPEAT = 6;

  /** The whole key text of a name. */
  public static final byte NAME = 7;

  /** Says that a name has so many places that start with one letter. See {@link #initial}. */
  private static final byte INITIAL = 8;

  /** A name's number of words, and the start of its first. See {@link #length}. */
  private static final byte LENGTH = 9;

  public static final byte FIELD_WORD = 10;
  public static final byte FIELD_PART = 11;

  /** A small area of the earth. Each start of its text names a larger one. */
  public static final byte CELL = 12;

  /** Words of a name that may be typed as one, with a space after the first. */
  public static final byte JOINED = 13;

  public static final byte FIELD_JOINED = 14;

  /**
   * A digit for how much longer a name is than its entry's shortest, and the start of a word of it.
   */
  public static final byte SHORT_NAME = 15;

  private Tokens() {}

  public static String of(byte kind, String text) {
    return (char) kind + text;
  }

  /** The token of the names with at least so many places, two or more, that start with a letter. */
  public static String initial(int letter, int places) {
    return of(INITIAL, (char) places + Character.toString(letter));
  }

  /** The start of the tokens of the names that have so many words. */
  public static String length(int words) {
    return of(LENGTH, Character.toString(words));
  }

  /** A token as bytes, with so many spare ones after them. */
  public static byte[] encode(String token, int spare) {
    byte[] bytes = KeyText.encode(token, spare);
    bytes[0] = (byte) token.charAt(0);
    return bytes;
  }

  /** A token's key in the dictionary. */
  static byte[] key(String token) {
    byte[] key = encode(token, 1);
    key[key.length - 1] = Trie.END;
    return key;
  }

  /** Whether queries ask for all the tokens that start with so many bytes of this one. */
  static boolean isReadByStart(byte[] token, int length) {
    return switch (token[0]) {
      case TAG, JOINT, REPEAT, INITIAL, LENGTH -> false;
      case JOINED, FIELD_JOINED ->
          length - 1 > com.google.common.primitives.Bytes.indexOf(token, KeyText.SPACE);
      case SHORT_NAME -> length > 2;
      default -> length > 1;
    };
  }

  /** Gives the {@link #initial} tokens of a name, from the first letter of each of its places. */
  public static void forEachInitial(int[] letters, Consumer<String> sink) {
    int[] sorted = letters.clone();
    Arrays.sort(sorted);
    for (int i = 1, places = 1; i < sorted.length; i++) {
      places = sorted[i] == sorted[i - 1] ? places + 1 : 1;
      if (places > 1 && places <= Limits.MAX_TYPED_WORDS) {
        sink.accept(initial(sorted[i], places));
      }
    }
  }
}
