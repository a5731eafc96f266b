package dev.prefixd.server.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.Normalizer2;

/** Tells apart the spellings that folding makes one, for those who type their accents. */
public final class Accents {
  private static final Normalizer2 NFD = Normalizer2.getNFDInstance();
  private static final Normalizer2 NFKC_CASEFOLD = Normalizer2.getNFKCCasefoldInstance();

  /** Their strokes are accents to those who type them, although Unicode has no mark for that. */
  private static final String STROKED = "øłđħ";

  private Accents() {}

  public static boolean areIn(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return spelling(text).codePoints().anyMatch(Accents::isAccent);
      }
    }
    return false;
  }

  /** Whether two texts with one key have the same accents on the same letters. */
  public static boolean areSame(String text, String other) {
    return spelling(text).equals(spelling(other));
  }

  private static boolean isAccent(int c) {
    return FoldingRules.isMark(c) || STROKED.indexOf(c) >= 0;
  }

  /** The accents, each after the number of letters that come before it. */
  private static String spelling(String text) {
    StringBuilder accents = new StringBuilder();
    int letters = 0;
    for (int c : NFD.normalize(NFKC_CASEFOLD.normalize(text)).codePoints().toArray()) {
      if (isAccent(c)) {
        accents.append(letters).appendCodePoint(c);
      }
      letters += UCharacter.isLetterOrDigit(c) ? 1 : 0;
    }
    return accents.toString();
  }
}
