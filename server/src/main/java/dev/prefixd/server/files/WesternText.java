package dev.prefixd.server.files;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.function.IntPredicate;

/**
 * Checks the guess that text is Windows-1252. Nearly any bytes decode as that, but another code
 * page's letters come out as symbols or capitals inside words, or as words made of accents alone.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  private static final String USUAL_INSIDE_WORDS = "’‘´–—·•…×\u00A0\u00AD";

  /** What the second byte of a UTF-8 sequence looks like in Windows-1252. */
  private static final String UTF8_TAILS = "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ";

  private final LatinCodePages neighbors = new LatinCodePages();
  private long letters;
  private long odd;
  private String firstWord = "";
  private String firstOddWord = "";

  /** Takes the next stretch of the file. */
  void check(String text) throws IOException {
    int wordEnd = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < 0x80) {
        continue;
      }
      if (startsUtf8(text.charAt(i), at(text, i + 1))) {
        throw new IOException(
            "it mixes UTF-8 with another encoding, as in %s; save it in one, or pass --encoding"
                .formatted(wordAt(text, i)));
      }
      if (i >= wordEnd && Character.isLetter(text.charAt(i))) {
        wordEnd = end(text, i, Character::isLetter);
        neighbors.add(text.substring(start(text, i, Character::isLetter), wordEnd));
      }
      if (letters++ == 0) {
        firstWord = wordAt(text, i);
      }
      if (isOdd(text, i) && odd++ == 0) {
        firstOddWord = wordAt(text, i);
      }
    }
    if (odd * 10 > letters) {
      throw new IOException(
          ("it is not UTF-8, and as Windows-1252 it would have %s; name its encoding with"
                  + " --encoding, such as windows-1250, windows-1251, MacRoman or Shift_JIS")
              .formatted(firstOddWord));
    }
  }

  /** At the end of the file, since a few words may mislead where all of them do not. */
  void checkWhole() throws IOException {
    neighbors.check();
  }

  String note() {
    return "it is not UTF-8, so it was read as Windows-1252; if %s looks wrong, pass --encoding"
        .formatted(firstWord);
  }

  private static boolean startsUtf8(char c, char next) {
    return c == 'â'
        ? next == '€'
        : "ÂÃÄÅÐÑ".indexOf(c) >= 0
            && ((next > 0xA0 && next <= 0xBF) || UTF8_TAILS.indexOf(next) >= 0);
  }

  private static boolean isOdd(String text, int i) {
    char c = text.charAt(i);
    char before = at(text, i - 1);
    if (c != before && before > 0xA0 && at(text, i - 2) > 0xA0 && at(text, i - 3) > 0xA0) {
      return true;
    }
    if (!Character.isLetter(c)) {
      return Character.isLetter(before)
          && Character.isLetter(at(text, i + 1))
          && USUAL_INSIDE_WORDS.indexOf(c) < 0;
    }
    return Character.isUpperCase(c) && Character.isLowerCase(before);
  }

  private static String wordAt(String text, int position) {
    IntPredicate inWord = WesternText::isInWord;
    return Cells.quote(text.substring(start(text, position, inWord), end(text, position, inWord)));
  }

  private static int start(String text, int position, IntPredicate inWord) {
    int start = position;
    while (inWord.test(at(text, start - 1))) {
      start--;
    }
    return start;
  }

  private static int end(String text, int position, IntPredicate inWord) {
    int end = position;
    while (inWord.test(at(text, end))) {
      end++;
    }
    return end;
  }

  private static boolean isInWord(int c) {
    return c >= 0x80 || Character.isLetter(c);
  }

  private static char at(String text, int i) {
    return i >= 0 && i < text.length() ? text.charAt(i) : ' ';
  }
}
