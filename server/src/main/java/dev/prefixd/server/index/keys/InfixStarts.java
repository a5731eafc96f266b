package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Words;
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
    if (partAt(text, at) != Words.Part.LETTER) {
      return false;
    }
    for (int before = at - 1; before >= 0; before--) {
      Words.Part part = KeyText.continues(text[before]) ? Words.Part.MARK : partAt(text, before);
      if (part != Words.Part.MARK) {
        return part == Words.Part.SEPARATOR;
      }
    }
    return false;
  }

  private static Words.Part partAt(byte[] text, int at) {
    return Words.partOf(KeyText.codePointAt(text, at, KeyText.width(text[at])));
  }
}
