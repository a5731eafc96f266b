package dev.prefixd.server.text;

/** Maps positions in a folded key back to its text. A space in the key stands for its whole run. */
final class FoldedPositions {
  private FoldedPositions() {}

  static int start(String text, int keyPosition) {
    if (isOneToOneThrough(text, keyPosition)) {
      return keyPosition;
    }
    return text.codePointCount(0, startOf(span(text, keyPosition)));
  }

  static int end(String text, int keyPosition) {
    if (isOneToOneThrough(text, keyPosition)) {
      return keyPosition;
    }
    int end = keyPosition == 0 ? startOf(span(text, 0)) : endOf(span(text, keyPosition - 1));
    return text.codePointCount(0, end);
  }

  static int endDown(String text, int keyPosition) {
    if (keyPosition == 0) {
      return 0;
    }
    int end = endOf(span(text, keyPosition - 1));
    int next = startOf(span(text, keyPosition));
    return text.codePointCount(0, end <= next ? end : cutCharacter(text, next, keyPosition));
  }

  /**
   * Cuts a character that made keys on both sides of a position. That is possible only as far as it
   * is spelled like its key: between a Thai consonant and its vowel, but not inside ß.
   */
  private static int cutCharacter(String text, int start, int keyPosition) {
    String before = FoldedKeys.fold(text.substring(0, start), FoldedKeys.Trim.START);
    String piece = Characters.key(text, start, Characters.end(text, start));
    int cut = 0;
    for (int n = before.codePointCount(0, before.length()); n < keyPosition; n++) {
      int c = piece.codePointAt(cut);
      if (start + cut == text.length() || text.codePointAt(start + cut) != c) {
        break;
      }
      cut += Character.charCount(c);
    }
    return start + cut;
  }

  /**
   * Whether each unit up to and including this position made the key position of its own number.
   */
  private static boolean isOneToOneThrough(String text, int position) {
    if (position > text.length()) {
      return false;
    }
    int checked = Math.min(position + 1, text.length());
    char previous = ' ';
    for (int i = 0; i < checked; i++) {
      char c = Characters.simpleKey(text.charAt(i));
      if (c == Characters.NOT_SIMPLE || (c == ' ' && previous == ' ')) {
        return false;
      }
      previous = c;
    }
    // A space at the very end of the text is not in the key, but one at the position itself is
    // where the key ends either way.
    return previous != ' ' || checked > position;
  }

  /**
   * The UTF-16 offsets of what made a position of the key, packed to spare an allocation. Past the
   * end of the key, the empty span after the last character that made any of it.
   */
  private static long span(String text, int keyPosition) {
    int position = 0;
    int keyEnd = 0;
    int spaceStart = -1;
    int spaceEnd = -1;
    for (int start = 0; start < text.length(); ) {
      int end = Characters.end(text, start);
      String piece = Characters.key(text, start, end);
      for (int i = 0; i < piece.length(); i += Character.charCount(piece.codePointAt(i))) {
        if (piece.charAt(i) == ' ') {
          spaceStart = spaceStart < 0 && position > 0 ? start : spaceStart;
          spaceEnd = end;
          continue;
        }
        // Only now is it known that the spaces before this were not the end of the text.
        if (spaceStart >= 0 && position++ == keyPosition) {
          return pack(spaceStart, spaceEnd);
        }
        if (position++ == keyPosition) {
          return pack(start, end);
        }
        spaceStart = -1;
        keyEnd = end;
      }
      start = end;
    }
    return pack(keyEnd, keyEnd);
  }

  private static long pack(int start, int end) {
    return (long) start << Integer.SIZE | end;
  }

  private static int startOf(long span) {
    return (int) (span >>> Integer.SIZE);
  }

  private static int endOf(long span) {
    return (int) span;
  }
}
