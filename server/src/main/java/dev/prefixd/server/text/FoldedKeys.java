package dev.prefixd.server.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Joins the keys of a text's characters, reading each run of spaces as one. */
final class FoldedKeys {
  enum Trim {
    BOTH_ENDS,
    START,
    NEITHER_END
  }

  private FoldedKeys() {}

  static String fold(String text, Trim trim) {
    if (isOwnKey(text)) {
      return text;
    }
    String key = foldSimple(text, trim);
    if (key == null) {
      key = foldAny(text, trim);
    }
    return key.equals(text) ? text : key;
  }

  /** Folds a term in UTF-8. Most alphabets take two bytes a letter at most, and need no string. */
  static byte[] fold(byte[] term) {
    byte[] key = new byte[term.length];
    int length = 0;
    char previous = ' ';
    for (int at = 0; at < term.length; ) {
      int lead = term[at++] & 0xFF;
      int unit = lead < 0x80 ? lead : (lead & 0x1F) << 6 | (term[at++] & 0x3F);
      char c = lead < 0xE0 ? Characters.simpleKey((char) unit) : Characters.NOT_SIMPLE;
      if (c == Characters.NOT_SIMPLE || c >= 0x800 || (c == ' ' && previous == ' ')) {
        return foldAsString(term);
      }
      // ASCII folds to ASCII, so the key never outgrows the term.
      if (c >= 0x80) {
        key[length++] = (byte) (0xC0 | c >> 6);
      }
      key[length++] = (byte) (c < 0x80 ? c : 0x80 | (c & 0x3F));
      previous = c;
    }
    if (previous == ' ') {
      return foldAsString(term);
    }
    return length == key.length ? key : Arrays.copyOf(key, length);
  }

  private static byte[] foldAsString(byte[] term) {
    return fold(new String(term, UTF_8), Trim.BOTH_ENDS).getBytes(UTF_8);
  }

  private static boolean isOwnKey(String text) {
    char previous = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Characters.simpleKey(c) != c || (c == ' ' && previous == ' ')) {
        return false;
      }
      previous = c;
    }
    return previous != ' ';
  }

  /** Null unless every unit of the text is simple. */
  private static @Nullable String foldSimple(String text, Trim trim) {
    char[] key = new char[text.length()];
    int length = 0;
    boolean skipSpace = trim != Trim.NEITHER_END;
    for (int i = 0; i < text.length(); i++) {
      char c = Characters.simpleKey(text.charAt(i));
      if (c == Characters.NOT_SIMPLE) {
        return null;
      }
      if (c != ' ' || !skipSpace) {
        key[length++] = c;
      }
      skipSpace = c == ' ';
    }
    boolean trimEnd = trim == Trim.BOTH_ENDS && skipSpace && length > 0;
    return new String(key, 0, trimEnd ? length - 1 : length);
  }

  private static String foldAny(String text, Trim trim) {
    StringBuilder key = new StringBuilder(text.length() + 8);
    boolean skipSpace = trim != Trim.NEITHER_END;
    for (int start = 0; start < text.length(); ) {
      int end = Characters.end(text, start);
      String piece = Characters.key(text, start, end);
      for (int i = 0; i < piece.length(); i++) {
        char c = piece.charAt(i);
        if (c != ' ' || !skipSpace) {
          key.append(c);
        }
        skipSpace = c == ' ';
      }
      start = end;
    }
    boolean trimEnd = trim == Trim.BOTH_ENDS && skipSpace && key.length() > 0;
    return key.substring(0, trimEnd ? key.length() - 1 : key.length());
  }
}
