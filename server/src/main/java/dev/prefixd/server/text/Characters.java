package dev.prefixd.server.text;

import org.jspecify.annotations.Nullable;

/**
 * Splits text into characters, each a base with all that attaches to it, and folds one at a time.
 *
 * <p>Tables remember what {@link FoldingRules} says of each UTF-16 unit, from its first use.
 * Threads race to fill them without harm: each slot stands alone, only ever gets one value, and
 * reads as unknown until then. ASCII is filled ahead, so ASCII text runs no ICU code.
 */
final class Characters {
  /** From {@link #simpleKey}: ask {@link #end} and {@link #key} instead. */
  static final char NOT_SIMPLE = 0;

  private static final byte UNKNOWN = 0;
  private static final byte STARTS = 1;
  private static final byte ATTACHES = 2;
  private static final int ZERO_WIDTH_JOINER = 0x200D;

  private static final int UNITS = Character.MAX_VALUE + 1;
  private static final char[] SIMPLE_KEYS = new char[UNITS];
  private static final byte[] ROLES = new byte[UNITS];
  private static final @Nullable String[] KEYS = new String[UNITS];

  /** Recent characters of several units, such as Indic syllables. Immutable, so safe to race on. */
  private record Remembered(String character, String key) {}

  private static final int MAX_REMEMBERED_UNITS = 8;
  private static final int REMEMBERED_BITS = 13;
  private static final @Nullable Remembered[] REMEMBERED = new Remembered[1 << REMEMBERED_BITS];

  static {
    for (char c = 0; c < 0x80; c++) {
      SIMPLE_KEYS[c] = asciiKey(c);
      KEYS[c] = String.valueOf(asciiKey(c));
      ROLES[c] = STARTS;
    }
  }

  private Characters() {}

  /**
   * The key of a unit that is known to start a character and to fold to one unit, else {@link
   * #NOT_SIMPLE}. A text of such units folds one to one, but for its spaces.
   */
  static char simpleKey(char c) {
    return SIMPLE_KEYS[c];
  }

  /** Where the character that starts at this offset ends. An emoji sequence is one character. */
  static int end(String text, int start) {
    int previous = text.codePointAt(start);
    int end = start + Character.charCount(previous);
    if (isFlagHalf(previous) && end < text.length() && isFlagHalf(text.codePointAt(end))) {
      end += 2;
    }
    while (end < text.length()) {
      int c = text.codePointAt(end);
      if (!attaches(c) && !(previous == ZERO_WIDTH_JOINER && FoldingRules.isPictograph(c))) {
        break;
      }
      previous = c;
      end += Character.charCount(c);
    }
    return end;
  }

  /** The key of one character, with its spaces neither joined nor trimmed. */
  static String key(String text, int start, int end) {
    if (end - start > 1) {
      return longerKey(text, start, end);
    }
    char c = text.charAt(start);
    String key = KEYS[c];
    if (key == null) {
      key = FoldingRules.fold(String.valueOf(c));
      KEYS[c] = key;
      if (key.length() == 1 && !Character.isSurrogate(c) && !attaches(c)) {
        SIMPLE_KEYS[c] = key.charAt(0);
      }
    }
    return key;
  }

  private static String longerKey(String text, int start, int end) {
    int length = end - start;
    if (length > MAX_REMEMBERED_UNITS) {
      return FoldingRules.fold(text.substring(start, end));
    }
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = (hash + text.charAt(i)) * 0x9E3779B9;
    }
    int slot = hash >>> (Integer.SIZE - REMEMBERED_BITS);
    Remembered known = REMEMBERED[slot];
    if (known == null
        || known.character.length() != length
        || !text.startsWith(known.character, start)) {
      String character = text.substring(start, end);
      known = new Remembered(character, FoldingRules.fold(character));
      REMEMBERED[slot] = known;
    }
    return known.key;
  }

  private static boolean attaches(int c) {
    if (c >= UNITS) {
      return FoldingRules.attaches(c);
    }
    byte role = ROLES[c];
    if (role == UNKNOWN) {
      role = FoldingRules.attaches(c) ? ATTACHES : STARTS;
      ROLES[c] = role;
    }
    return role == ATTACHES;
  }

  private static boolean isFlagHalf(int c) {
    return c >= 0x1F1E6 && c <= 0x1F1FF;
  }

  private static char asciiKey(char c) {
    if (c >= 'A' && c <= 'Z') {
      return (char) (c - 'A' + 'a');
    }
    if (c == '-' || (c >= '\t' && c <= '\r')) {
      return ' ';
    }
    return c == '`' ? '\'' : c;
  }
}
