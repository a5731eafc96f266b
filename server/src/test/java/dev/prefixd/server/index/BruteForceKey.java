package dev.prefixd.server.index;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.text.Folding;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A text's key in a word index, by a regular expression that says "What a word is" in
 * docs/reference/matching-rules.md. From the engine it takes only how one character folds.
 * Positions count the key's code points.
 */
final class BruteForceKey {
  // Over a symbol for each folded code point: E starts an emoji and e continues it, W is any
  // letter,
  // digit or mark but s, and all else stands for itself.
  private static final Pattern WORD =
      Pattern.compile("Ee*|(?<![^ ])&(?![^ ])|[Ws]+(?:'s(?![Ws]))*(?:[+#]+(?![Ws+#]))?");
  private static final Pattern ENDS_IN_SPACE = Pattern.compile("\\p{IsWhite_Space}\\z");
  private static final String TRADE_SIGNS = "™℠🅪🅫🅬";
  private static final String VARIANTS = "أإآٱةىیک";
  private static final String USUAL = "ااااهييك";
  private static final Set<Integer> UNSPACED =
      Set.of(
          UScript.HAN,
          UScript.HIRAGANA,
          UScript.KATAKANA,
          UScript.THAI,
          UScript.LAO,
          UScript.KHMER,
          UScript.MYANMAR);

  /**
   * A code point of the folded text.
   *
   * @param character what it was folded from, if it is the first that came of that; else empty
   */
  private record Folded(int codePoint, char symbol, String character, Span source) {
    boolean isLetter() {
      return isInWord() && !isDigit() && !isMark(codePoint);
    }

    boolean isInWord() {
      return symbol == 'W' || symbol == 's';
    }

    boolean isDigit() {
      return UCharacter.isDigit(codePoint);
    }

    boolean has(int property) {
      return isLetter()
          && !character.isEmpty()
          && UCharacter.hasBinaryProperty(character.codePointAt(0), property);
    }

    boolean isUnspaced() {
      return isLetter() && !character.isEmpty() && isOfUnspacedScript(codePoint);
    }
  }

  private record Position(int codePoint, boolean startsPart, String character, Span source) {}

  private final List<Folded> folded = new ArrayList<>();
  private final List<Position> positions = new ArrayList<>();

  BruteForceKey(String text) {
    fold(text);
    StringBuilder symbols = new StringBuilder();
    folded.forEach(each -> symbols.append(each.symbol));
    WORD.matcher(symbols).results().forEach(this::addWord);
  }

  static boolean endsInSpace(String typed) {
    return ENDS_IN_SPACE.matcher(typed).find();
  }

  static boolean isOfUnspacedScript(int c) {
    return c == 'ー' || UNSPACED.contains(UScript.getScript(c));
  }

  static boolean isMark(int c) {
    int type = UCharacter.getType(c);
    return type == UCharacter.NON_SPACING_MARK
        || type == UCharacter.COMBINING_SPACING_MARK
        || type == UCharacter.ENCLOSING_MARK;
  }

  List<String> words() {
    StringBuilder key = new StringBuilder();
    positions.forEach(position -> key.appendCodePoint(position.codePoint));
    return key.isEmpty() ? List.of() : List.of(key.toString().split(" ", -1));
  }

  int length() {
    return positions.size();
  }

  int codePointAt(int at) {
    return positions.get(at).codePoint;
  }

  boolean startsPart(int at) {
    return positions.get(at).startsPart;
  }

  /** What follows the letter here when ä ö ü å are spelled in two letters; 0 if nothing does. */
  int secondLetterAt(int at) {
    String letter =
        Normalizer.normalize(positions.get(at).character, Normalizer.Form.NFC)
            .toLowerCase(Locale.ROOT);
    return letter.isEmpty()
        ? 0
        : switch (letter.charAt(0)) {
          case 'ä', 'ö', 'ü' -> 'e';
          case 'å' -> 'a';
          default -> 0;
        };
  }

  /** The characters of the text that made some positions. A space stands for its separators. */
  Span source(int from, int to) {
    return new Span(positions.get(from).source.start(), positions.get(to - 1).source.end());
  }

  private void fold(String text) {
    for (int at = 0, start = 0; at < text.length(); ) {
      String character = text.substring(at, Folding.FOLDED.characterEnd(text, at));
      Span source = new Span(start, start + BruteForceText.length(character));
      int first = character.codePointAt(0);
      if (UCharacter.getType(first) == UCharacter.OTHER_NUMBER
          && at > 0
          && UCharacter.isDigit(text.codePointBefore(at))) {
        folded.add(new Folded(' ', ' ', "", source));
      }
      boolean isSign = TRADE_SIGNS.indexOf(first) >= 0;
      int[] key = (isSign ? " " : Folding.FOLDED.fragmentKey(character)).codePoints().toArray();
      for (int i = 0; i < key.length; i++) {
        char symbol = !isEmoji(key[0]) ? symbolOf(key[i]) : i == 0 ? 'E' : 'e';
        folded.add(new Folded(key[i], symbol, i == 0 ? character : "", source));
      }
      at += character.length();
      start = source.end();
    }
  }

  private static boolean isEmoji(int c) {
    return (UCharacter.hasBinaryProperty(c, UProperty.EXTENDED_PICTOGRAPHIC)
            && c != '©'
            && c != '®')
        || UCharacter.hasBinaryProperty(c, UProperty.REGIONAL_INDICATOR);
  }

  private static char symbolOf(int c) {
    if (" s'&+#".indexOf(c) >= 0) {
      return (char) c;
    }
    boolean isLetter = UCharacter.isLetter(c) || UCharacter.getType(c) == UCharacter.LETTER_NUMBER;
    return isLetter || UCharacter.isDigit(c) || isMark(c) ? 'W' : '.';
  }

  private void addWord(MatchResult word) {
    Span first = folded.get(word.start()).source;
    if (length() > 0) {
      Span separators = new Span(positions.get(length() - 1).source.end(), first.start());
      positions.add(new Position(' ', false, "", separators));
    }
    if (word.group().equals("&")) {
      "and".chars().forEach(c -> positions.add(new Position(c, c == 'a', "", first)));
      return;
    }
    for (int at = word.start(); at < word.end(); at++) {
      Folded each = folded.get(at);
      if (each.symbol != '\'') {
        boolean startsPart = at == word.start() || startsLaterPart(at, word.start());
        positions.add(new Position(usual(each.codePoint), startsPart, each.character, each.source));
      }
    }
  }

  private boolean startsLaterPart(int at, int wordStart) {
    Folded here = folded.get(at);
    int back = at - 1;
    while (back > wordStart && isMark(folded.get(back).codePoint)) {
      back--;
    }
    Folded before = folded.get(back);
    if (!(here.isLetter() || here.isDigit()) || !(before.isLetter() || before.isDigit())) {
      return false;
    }
    boolean smallFollows = at + 1 < folded.size() && folded.get(at + 1).has(UProperty.LOWERCASE);
    boolean hump =
        here.has(UProperty.UPPERCASE)
            && (before.has(UProperty.LOWERCASE)
                || (before.has(UProperty.UPPERCASE) && smallFollows));
    return hump || here.isDigit() != before.isDigit() || here.isUnspaced() || before.isUnspaced();
  }

  private static int usual(int c) {
    if (UCharacter.isDigit(c)) {
      return '0' + UCharacter.digit(c);
    }
    if (UScript.getScript(c) == UScript.KATAKANA) {
      int hiragana =
          UCharacter.getCharFromName(UCharacter.getName(c).replace("KATAKANA", "HIRAGANA"));
      return hiragana < 0 ? c : hiragana;
    }
    return VARIANTS.indexOf(c) < 0 ? c : USUAL.charAt(VARIANTS.indexOf(c));
  }
}
