package dev.prefixd.server.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import java.util.Arrays;

/** Splits keys into words at white space and at what Unicode calls punctuation. */
public final class Words {
  private static final int[] NONE = {};

  private Words() {}

  /** The UTF-16 offsets, ascending and above 0, at which a word follows a space or punctuation. */
  public static int[] starts(String key) {
    int[] starts = NONE;
    int count = 0;
    boolean betweenWords = false;
    for (int i = 0; i < key.length(); ) {
      int c = key.codePointAt(i);
      if (separates(c)) {
        betweenWords = true;
      } else if (betweenWords && (c < 0x80 || !FoldingRules.isMark(c))) {
        if (count == starts.length) {
          starts = Arrays.copyOf(starts, 2 * count + 1);
        }
        starts[count++] = i;
        betweenWords = false;
      }
      i += Character.charCount(c);
    }
    return count == starts.length ? starts : Arrays.copyOf(starts, count);
  }

  private static boolean separates(int c) {
    if (c == ' ' || (c >= 'a' && c <= 'z')) {
      return c == ' ';
    }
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
