package dev.prefixd.server.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;
import com.ibm.icu.text.Normalizer2;
import com.ibm.icu.util.VersionInfo;

/**
 * The definition of folding, written for clarity; {@link Characters} caches it. Every Unicode fact
 * comes from ICU and none from the JDK, so keys are the same on every JVM.
 */
final class FoldingRules {
  /** Raise this with any change to the keys that this package makes, or to {@link WordBreaks}. */
  private static final int REVISION = 1;

  private static final Normalizer2 NFD = Normalizer2.getNFDInstance();
  private static final Normalizer2 NFC = Normalizer2.getNFCInstance();
  private static final Normalizer2 NFKC_CASEFOLD = Normalizer2.getNFKCCasefoldInstance();

  /** Quotes, accents, primes and modifier letters that people write for an apostrophe. */
  private static final String APOSTROPHES = "`´‘’‛′‵ʹʻʼʽʾʿˊˋ΄᾽᾿῾՚׳ߴߵꞌ❛❜";

  private static final String CYRILLIC_VOWELS = "аеиоуыэюяієъ";
  private static final int GRAVE = 0x0300;
  private static final int ACUTE = 0x0301;
  private static final int DIAERESIS = 0x0308;
  private static final int TATWEEL = 0x0640;
  private static final int MADDA = 0x0653;
  private static final int HAMZA_ABOVE = 0x0654;
  private static final int HAMZA_BELOW = 0x0655;
  private static final int WAVY_HAMZA_BELOW = 0x065F;
  private static final int ALEF = 0x0627;

  private FoldingRules() {}

  static int version() {
    VersionInfo unicode = UCharacter.getUnicodeVersion();
    return REVISION * 10_000 + unicode.getMajor() * 100 + unicode.getMinor();
  }

  /**
   * Applies every rule but the joining and trimming of spaces. The result is composed, because a
   * mark that survives makes another letter: и must not be a prefix of й, nor か of が.
   */
  static String fold(String text) {
    StringBuilder key = new StringBuilder(text.length());
    String plain = decompose(text);
    int base = 0;
    for (int i = 0; i < plain.length(); ) {
      int c = plain.codePointAt(i);
      i += Character.charCount(c);
      if (isMark(c)) {
        if (!isDropped(c, base)) {
          key.appendCodePoint(c);
        }
      } else if (c != TATWEEL) {
        base = c;
        spell(c, key);
      }
    }
    return NFC.normalize(key);
  }

  /**
   * Whether a code point belongs to the character before it. Folding never looks across the start
   * of a code point that does not, so a text may be folded one character at a time.
   */
  static boolean attaches(int c) {
    if (isMark(c) || UCharacter.hasBinaryProperty(c, UProperty.EMOJI_MODIFIER)) {
      return true;
    }
    if (Hangul.continuesSyllable(c)) {
      return true;
    }
    String key = fold(Character.toString(c));
    if (key.isEmpty()) {
      return true;
    }
    int first = decompose(Character.toString(c)).codePointAt(0);
    return isMark(first) || first == TATWEEL || !NFC.hasBoundaryBefore(key.codePointAt(0));
  }

  static boolean isMark(int c) {
    int type = UCharacter.getType(c);
    return type == UCharacterCategory.NON_SPACING_MARK
        || type == UCharacterCategory.COMBINING_SPACING_MARK
        || type == UCharacterCategory.ENCLOSING_MARK;
  }

  static boolean isSpaceOrDash(int c) {
    return UCharacter.isUWhiteSpace(c) || UCharacter.hasBinaryProperty(c, UProperty.DASH);
  }

  static boolean isPictograph(int c) {
    return UCharacter.hasBinaryProperty(c, UProperty.EXTENDED_PICTOGRAPHIC);
  }

  /** NFKC case folding, decomposed. It starts from NFD so that equivalent texts fold alike. */
  private static String decompose(String text) {
    String canonical = NFD.normalize(text);
    StringBuilder folded = new StringBuilder(canonical.length());
    for (int i = 0; i < canonical.length(); ) {
      int c = canonical.codePointAt(i);
      i += Character.charCount(c);
      String mapped = isApostrophe(c) ? "'" : NFKC_CASEFOLD.normalize(Character.toString(c));
      // NFKC spells a spacing accent such as ¨ as a space and a mark. That space ends no word.
      boolean spacingAccent = mapped.length() > 1 && mapped.charAt(0) == ' ';
      folded.append(mapped, spacingAccent ? 1 : 0, mapped.length());
    }
    return NFD.normalize(folded);
  }

  private static boolean isApostrophe(int c) {
    return APOSTROPHES.indexOf(c) >= 0;
  }

  private static boolean isDropped(int mark, int base) {
    if (UCharacter.getType(mark) != UCharacterCategory.NON_SPACING_MARK) {
      return false;
    }
    int script = UScript.getScript(mark);
    if (script == UScript.HEBREW || script == UScript.ARABIC || isSharedArabicMark(mark)) {
      return !makesArabicLetter(mark, base);
    }
    return switch (UScript.getScript(base)) {
      case UScript.LATIN, UScript.GREEK, UScript.HEBREW -> script == UScript.INHERITED;
      case UScript.CYRILLIC -> isCyrillicAccent(mark, base);
      default -> false;
    };
  }

  /** The common vowel points, which Unicode gives no script because Syriac uses them too. */
  private static boolean isSharedArabicMark(int mark) {
    return (mark >= 0x064B && mark <= HAMZA_BELOW) || mark == 0x0670;
  }

  private static boolean makesArabicLetter(int mark, int base) {
    return mark == HAMZA_ABOVE
        || mark == HAMZA_BELOW
        || mark == WAVY_HAMZA_BELOW
        || (mark == MADDA && base == ALEF);
  }

  /** The dots of ё, or the stress mark that dictionaries put on a vowel. */
  private static boolean isCyrillicAccent(int mark, int base) {
    return (mark == DIAERESIS && base == 'е')
        || ((mark == ACUTE || mark == GRAVE) && CYRILLIC_VOWELS.indexOf(base) >= 0);
  }

  private static void spell(int c, StringBuilder key) {
    switch (c) {
      case 'ø' -> key.append('o');
      case 'ł' -> key.append('l');
      case 'đ', 'ð' -> key.append('d');
      case 'þ' -> key.append("th");
      case 'æ' -> key.append("ae");
      case 'œ' -> key.append("oe");
      case 'ı' -> key.append('i');
      case 'ħ' -> key.append('h');
      default -> {
        if (isSpaceOrDash(c)) {
          key.append(' ');
        } else if (isApostrophe(c)) {
          key.append('\'');
        } else {
          Hangul.appendKeystrokes(c, key);
        }
      }
    }
  }
}
