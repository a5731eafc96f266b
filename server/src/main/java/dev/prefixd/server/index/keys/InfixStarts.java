package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.WordBreaks;
import java.util.Arrays;

/** The places after the start of a {@link KeyText} where a match may begin. */
public final class InfixStarts {
  private static final int[] NOWHERE = {};

  private InfixStarts() {}

  /** All of them in {@code text[0, end)}, ascending. */
  static int[] all(Infix infix, byte[] text, int end) {
    if (infix == Infix.NONE) {
      return NOWHERE;
    }
    int[] starts = new int[end];
    int count = 0;
    for (int at = 1; at < end; at++) {
      if (includes(infix, text, at)) {
        starts[count++] = at;
      }
    }
    return Arrays.copyOf(starts, count);
  }

  /** Whether this position, which is inside the text and above 0, is one of them. */
  public static boolean includes(Infix infix, byte[] text, int at) {
    return infix != Infix.NONE
        && !KeyText.continues(text[at])
        && (infix == Infix.SUBSTRINGS || startsWord(text, at));
  }

  private static boolean startsWord(byte[] text, int at) {
    if (partAt(text, at) != WordBreaks.Part.LETTER) {
      return false;
    }
    for (int before = at - 1; before >= 0; before--) {
      WordBreaks.Part part =
          KeyText.continues(text[before]) ? WordBreaks.Part.MARK : partAt(text, before);
      if (part != WordBreaks.Part.MARK) {
        return part == WordBreaks.Part.SEPARATOR;
      }
    }
    return false;
  }

  private static WordBreaks.Part partAt(byte[] text, int at) {
    return WordBreaks.partOf(KeyText.codePointAt(text, at, KeyText.width(text[at])));
  }
}
