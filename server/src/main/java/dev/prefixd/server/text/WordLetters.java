package dev.prefixd.server.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;
import com.ibm.icu.text.Normalizer2;
import java.util.Arrays;

/**
 * A text's code points, folded for a word index and classified, before it is split into words. Each
 * remembers which code points of the text it came from.
 */
final class WordLetters {
  enum Kind {
    SEPARATOR,
    LETTER,
    DIGIT,
    MARK,
    EMOJI,
    /** Any code point of an emoji sequence but the first. */
    EMOJI_REST
  }

  // What is known of the character that a code point starts.
  static final int UPPER = 1;
  static final int LOWER = 2;

  /** Of a script that is written without spaces: Han, kana, Thai, Lao, Khmer or Burmese. */
  static final int UNSPACED = 4;

  static final int UMLAUT = 8;
  static final int RING = 16;

  /** Of ø, which only a relevance index lets people type in two letters. */
  static final int SLASH = 64;

  private static final Normalizer2 NFC = Normalizer2.getNFCInstance();
  private static final int KATAKANA_TO_HIRAGANA = 0x60;

  int size;
  int[] codePoints;
  Kind[] kinds;
  byte[] traits;
  int[] starts;
  int[] ends;

  WordLetters(String text) {
    int room = text.length();
    codePoints = new int[room];
    kinds = new Kind[room];
    traits = new byte[room];
    starts = new int[room];
    ends = new int[room];
    for (int at = 0, position = 0; at < text.length(); ) {
      char c = text.charAt(at);
      if (c < 0x80 && (at + 1 == text.length() || text.charAt(at + 1) < 0x80)) {
        addAscii(c, position++);
        at++;
      } else {
        int end = Characters.end(text, at);
        int next = position + text.codePointCount(at, end);
        addCharacter(text, at, end, position, next);
        position = next;
        at = end;
      }
    }
  }

  boolean isInWord(int at) {
    return at < size
        && (kinds[at] == Kind.LETTER || kinds[at] == Kind.DIGIT || kinds[at] == Kind.MARK);
  }

  /** A place outside the text counts as a space. */
  boolean is(int at, char c) {
    return (at < 0 || at >= size) ? c == ' ' : codePoints[at] == c;
  }

  private void addAscii(char c, int position) {
    int key = Characters.simpleKey(c);
    boolean letter = key >= 'a' && key <= 'z';
    boolean digit = key >= '0' && key <= '9';
    Kind kind = letter ? Kind.LETTER : digit ? Kind.DIGIT : Kind.SEPARATOR;
    add(key, kind, !letter ? 0 : key == c ? LOWER : UPPER, position, position + 1);
  }

  private void addCharacter(String text, int from, int to, int start, int end) {
    int source = text.codePointAt(from);
    String key = isTradeSign(source) ? " " : Characters.key(text, from, to);
    if (size > 0
        && kinds[size - 1] == Kind.DIGIT
        && startsAnotherNumber(source, text.codePointBefore(from))) {
      add(' ', Kind.SEPARATOR, 0, start, start);
    }
    boolean emoji = !key.isEmpty() && isEmoji(key.codePointAt(0));
    for (int i = 0; i < key.length(); ) {
      int c = key.codePointAt(i);
      Kind kind = !emoji ? kindOf(c) : i == 0 ? Kind.EMOJI : Kind.EMOJI_REST;
      int known = i == 0 && kind == Kind.LETTER ? traitsOf(text.substring(from, to), c) : 0;
      add(kind == Kind.DIGIT ? '0' + UCharacter.digit(c) : unify(c), kind, known, start, end);
      i += Character.charCount(c);
    }
  }

  private void add(int codePoint, Kind kind, int known, int start, int end) {
    if (size == codePoints.length) {
      codePoints = Arrays.copyOf(codePoints, 2 * size);
      kinds = Arrays.copyOf(kinds, 2 * size);
      traits = Arrays.copyOf(traits, 2 * size);
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    codePoints[size] = codePoint;
    kinds[size] = kind;
    traits[size] = (byte) known;
    starts[size] = start;
    ends[size++] = end;
  }

  /** These fold to letters, but people leave them out as they do ®. */
  private static boolean isTradeSign(int c) {
    return c == '™' || c == '℠' || (c >= 0x1F16A && c <= 0x1F16C);
  }

  /** A fraction or a raised digit folds to digits, but is no part of the number before it. */
  private static boolean startsAnotherNumber(int c, int previous) {
    return UCharacter.getType(c) == UCharacterCategory.OTHER_NUMBER && UCharacter.isDigit(previous);
  }

  /** Unicode counts © and ® as pictographs, but people leave them out as they do punctuation. */
  private static boolean isEmoji(int c) {
    return c != '©'
        && c != '®'
        && (FoldingRules.isPictograph(c)
            || UCharacter.hasBinaryProperty(c, UProperty.REGIONAL_INDICATOR));
  }

  private static Kind kindOf(int c) {
    if (UCharacter.isDigit(c)) {
      return Kind.DIGIT;
    }
    if (FoldingRules.isMark(c)) {
      return Kind.MARK;
    }
    return UCharacter.isLetter(c) || UCharacter.getType(c) == UCharacterCategory.LETTER_NUMBER
        ? Kind.LETTER
        : Kind.SEPARATOR;
  }

  private static int traitsOf(String character, int key) {
    int c = character.codePointAt(0);
    int known = UCharacter.isUUppercase(c) ? UPPER : UCharacter.isULowercase(c) ? LOWER : 0;
    if (key == 'a' || key == 'o' || key == 'u') {
      int letter = UCharacter.toLowerCase(NFC.normalize(character).codePointAt(0));
      int inTwo =
          switch (letter) {
            case 'ä', 'ö', 'ü' -> UMLAUT;
            case 'å' -> RING;
            case 'ø' -> SLASH;
            default -> 0;
          };
      return known | inTwo;
    }
    return isUnspaced(key) ? UNSPACED : known;
  }

  static boolean isUnspaced(int c) {
    return c >= 0x80
        && switch (UScript.getScript(c)) {
          case UScript.HAN,
              UScript.HIRAGANA,
              UScript.KATAKANA,
              UScript.THAI,
              UScript.LAO,
              UScript.KHMER,
              UScript.MYANMAR ->
              true;
          default -> c == 'ー';
        };
  }

  /** Letters that people type for one another. */
  private static int unify(int c) {
    if ((c >= 'ァ' && c <= 'ヶ') || c == 'ヽ' || c == 'ヾ') {
      return c - KATAKANA_TO_HIRAGANA;
    }
    return switch (c) {
      case 'أ', 'إ', 'آ', 'ٱ' -> 'ا';
      case 'ة' -> 'ه';
      case 'ى', 'ی' -> 'ي';
      case 'ک' -> 'ك';
      default -> c;
    };
  }
}
