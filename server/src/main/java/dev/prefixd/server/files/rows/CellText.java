package dev.prefixd.server.files.rows;

import java.util.List;
import java.util.stream.Collectors;

/** Small operations on the text of a cell. */
public final class CellText {
  private static final int SHOWN_CODE_POINTS = 60;
  private static final int SHOWN_ITEMS = 20;

  private CellText() {}

  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  public static boolean hasLineBreak(String text) {
    return text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0;
  }

  /** A value as a message shows it: quoted, on one line, and short. */
  public static String quote(String value) {
    String shown =
        value.codePointCount(0, value.length()) <= SHOWN_CODE_POINTS
            ? value
            : value.substring(0, value.offsetByCodePoints(0, SHOWN_CODE_POINTS)) + "...";
    return '"' + shown.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t") + '"';
  }

  /** Names as a message lists them. */
  public static String list(List<String> names) {
    return names.stream().limit(SHOWN_ITEMS).map(CellText::quote).collect(Collectors.joining(", "))
        + (names.size() > SHOWN_ITEMS ? ", ..." : "");
  }

  /** Spaces of any kind, the byte-order marks of joined files, and DOS's end-of-file mark. */
  private static boolean isPadding(char c) {
    if (c > ' ' && c < 0xA0) {
      return false;
    }
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0xFEFF
        || c == 0x200B
        || c == 0x1A;
  }
}
