package dev.prefixd.server.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;

/** Says where words split: at white space and at what Unicode calls punctuation. */
public final class WordBreaks {
  /** A word starts at a letter that follows a separator, with nothing but marks between. */
  public enum Part {
    SEPARATOR,
    MARK,
    /** Anything else: digits and symbols too. */
    LETTER
  }

  private WordBreaks() {}

  public static Part partOf(int c) {
    if (c == ' ' || (c >= 'a' && c <= 'z')) {
      return c == ' ' ? Part.SEPARATOR : Part.LETTER;
    }
    return separates(c) ? Part.SEPARATOR : FoldingRules.isMark(c) ? Part.MARK : Part.LETTER;
  }

  private static boolean separates(int c) {
    return switch (UCharacter.getType(c)) {
      case UCharacterCategory.CONNECTOR_PUNCTUATION,
          UCharacterCategory.DASH_PUNCTUATION,
          UCharacterCategory.START_PUNCTUATION,
          UCharacterCategory.END_PUNCTUATION,
          UCharacterCategory.INITIAL_PUNCTUATION,
          UCharacterCategory.FINAL_PUNCTUATION,
          UCharacterCategory.OTHER_PUNCTUATION ->
          true;
      default -> FoldingRules.isSpaceOrDash(c);
    };
  }
}
