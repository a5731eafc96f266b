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

  /** Another way to read a name: a part of a word, and in a relevance index also joined words. */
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

  /** Says that a name has just so many words. See {@link #length}. */
  private static final byte LENGTH = 9;

  public static final byte FIELD_WORD = 10;
  public static final byte FIELD_PART = 11;

  /** A small area of the earth. Each start of its text names a larger one. */
  public static final byte CELL = 12;

  private Tokens() {}

  public static String of(byte kind, String text) {
    return (char) kind + text;
  }

  /** The token of the names with at least so many places, two or more, that start with a letter. */
  public static String initial(int letter, int places) {
    return of(INITIAL, (char) places + Character.toString(letter));
  }

  /** The token of the names that have so many words. */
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

  /** Whether queries ask for all the tokens of this kind that start with some text. */
  static boolean isReadByStart(byte kind) {
    return kind != TAG && kind != JOINT && kind != REPEAT && kind != INITIAL && kind != LENGTH;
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
