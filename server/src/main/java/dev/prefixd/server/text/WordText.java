package dev.prefixd.server.text;

import static dev.prefixd.server.text.WordLetters.LOWER;
import static dev.prefixd.server.text.WordLetters.RING;
import static dev.prefixd.server.text.WordLetters.UMLAUT;
import static dev.prefixd.server.text.WordLetters.UNSPACED;
import static dev.prefixd.server.text.WordLetters.UPPER;

import com.ibm.icu.lang.UCharacter;
import dev.prefixd.server.text.WordLetters.Kind;

/**
 * A text split into words. Its key is those words with a space between them, and positions count
 * the key's code points.
 *
 * <p>A word is a run of letters, digits and marks, or one emoji. It may have several
 * <em>parts</em>, at each of which a loose match may start: "parseInvoice" has two.
 */
public final class WordText {
  private static final int STARTS_PART = 32;

  private final WordLetters letters;
  private final int[] codePoints;
  private final byte[] traits;

  /** For each position, the letter that it came from. A space has the letter that follows it. */
  private final int[] sources;

  private int length;
  private boolean inWord;

  public WordText(String text) {
    letters = new WordLetters(text);
    int room = 2 * letters.size + 2;
    codePoints = new int[room];
    traits = new byte[room];
    sources = new int[room];
    for (int at = 0; at < letters.size; ) {
      at = read(at);
    }
  }

  /** The key of a text; the same instance when that is plainly its own key. */
  static String keyOf(String text) {
    char previous = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c == ' ' && previous != ' '))) {
        return new WordText(text).key();
      }
      previous = c;
    }
    return previous == ' ' ? text.strip() : text;
  }

  /** Whether a typed text ends in white space, which says that its last word is whole. */
  public static boolean endsWord(String typed) {
    if (typed.isEmpty()) {
      return false;
    }
    char last = typed.charAt(typed.length() - 1);
    return last < 0x80
        ? last == ' ' || (last >= '\t' && last <= '\r')
        : UCharacter.isUWhiteSpace(last);
  }

  public String key() {
    return new String(codePoints, 0, length);
  }

  /** The key, with a space at each end where the text has a separator. */
  String fragmentKey() {
    if (length == 0) {
      return letters.size == 0 ? "" : " ";
    }
    boolean before = sources[0] > 0;
    boolean after = sources[length - 1] < letters.size - 1;
    return (before ? " " : "") + key() + (after ? " " : "");
  }

  public int length() {
    return length;
  }

  public int codePointAt(int position) {
    return codePoints[position];
  }

  /** Whether a word, or a later part of one, starts here. */
  public boolean startsPart(int position) {
    return (traits[position] & STARTS_PART) != 0;
  }

  /** The letter that is typed after this one by those who spell ä ö ü å in two; 0 if none is. */
  public int secondLetterAt(int position) {
    return (traits[position] & UMLAUT) != 0 ? 'e' : (traits[position] & RING) != 0 ? 'a' : 0;
  }

  /** As {@link #secondLetterAt}, and for ø too. */
  int secondLetterOfAnyAt(int position) {
    return (traits[position] & WordLetters.SLASH) != 0 ? 'e' : secondLetterAt(position);
  }

  /** That of the letter which made a position. For a space, it is that of the next. */
  Kind kindAt(int position) {
    return letters.kinds[sources[position]];
  }

  /** The one separator that a space of the key stands for; 0 if there are several, or none. */
  int separatorAt(int position) {
    int after = sources[position - 1] + 1;
    return sources[position] == after + 1 ? letters.codePoints[after] : 0;
  }

  String key(int from, int to) {
    return new String(codePoints, from, to - from);
  }

  /** See {@link Folding#sourceStart}. */
  public int sourceStart(int position) {
    if (position >= length) {
      return length == 0 ? 0 : sourceEnd(length);
    }
    return codePoints[position] == ' ' ? sourceEnd(position) : letters.starts[sources[position]];
  }

  /** See {@link Folding#sourceEnd}. */
  public int sourceEnd(int position) {
    int last = Math.min(position, length) - 1;
    if (last < 0) {
      return sourceStart(0);
    }
    return codePoints[last] == ' ' ? letters.starts[sources[last]] : letters.ends[sources[last]];
  }

  /** See {@link Folding#sourceEndDown}. */
  int sourceEndDown(int position) {
    return position == 0 ? 0 : Math.min(sourceEnd(position), sourceStart(position));
  }

  /** Takes one or more letters, and returns where the next is. */
  private int read(int at) {
    Kind kind = letters.kinds[at];
    if (kind == Kind.SEPARATOR) {
      return readSeparator(at);
    }
    if (kind == Kind.EMOJI || kind == Kind.EMOJI_REST) {
      append(letters.codePoints[at], at, kind == Kind.EMOJI, 0);
      inWord = false;
    } else {
      int known = letters.traits[at] | (inWord && startsPartInWord(at) ? STARTS_PART : 0);
      append(letters.codePoints[at], at, !inWord, known);
      inWord = true;
    }
    return at + 1;
  }

  private int readSeparator(int at) {
    boolean closesWord = inWord;
    inWord = false;
    if (letters.is(at, '&') && letters.is(at - 1, ' ') && letters.is(at + 1, ' ')) {
      append('a', at, true, 0);
      append('n', at, false, 0);
      append('d', at, false, 0);
    } else if (closesWord && letters.is(at, '\'') && letters.is(at + 1, 's')) {
      // A closing 's joins its word, so the s is read as if there had been no apostrophe.
      inWord = !letters.isInWord(at + 2);
    } else if (closesWord) {
      int end = at;
      while (letters.is(end, '+') || letters.is(end, '#')) {
        end++;
      }
      for (int sign = at; sign < end && !letters.isInWord(end); sign++) {
        append(letters.codePoints[sign], sign, false, 0);
      }
      return Math.max(end, at + 1);
    }
    return at + 1;
  }

  private boolean startsPartInWord(int at) {
    int before = at - 1;
    while (before > 0 && letters.kinds[before] == Kind.MARK) {
      before--;
    }
    Kind kind = letters.kinds[at];
    Kind previous = letters.kinds[before];
    if (kind == Kind.MARK || previous == Kind.SEPARATOR || previous == Kind.MARK) {
      return false;
    }
    int known = letters.traits[at];
    int knownBefore = letters.traits[before];
    if (kind != previous || ((known | knownBefore) & UNSPACED) != 0) {
      return true;
    }
    // A hump is a capital after a small letter, or the last capital of several, as in XMLParser.
    boolean beforeSmall = at + 1 < letters.size && (letters.traits[at + 1] & LOWER) != 0;
    return (known & UPPER) != 0
        && ((knownBefore & LOWER) != 0 || ((knownBefore & UPPER) != 0 && beforeSmall));
  }

  private void append(int codePoint, int source, boolean startsWord, int known) {
    if (startsWord && length > 0) {
      codePoints[length] = ' ';
      sources[length++] = source;
    }
    codePoints[length] = codePoint;
    traits[length] = (byte) (startsWord ? known | STARTS_PART : known);
    sources[length++] = source;
  }
}
