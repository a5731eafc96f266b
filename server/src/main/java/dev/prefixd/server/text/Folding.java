package dev.prefixd.server.text;

/**
 * How a text becomes the key that queries match and that orders entries.
 *
 * <p>Source positions count code points: those of {@code key(text)} going in, those of {@code text}
 * coming out. A position past the end of the key means its end.
 */
public enum Folding {
  /** The key is the text. */
  EXACT,
  /** The key ignores case, width, Unicode form, most accents, and the kind of space or dash. */
  FOLDED;

  /** Changes whenever keys could, so that stored keys can be rebuilt. 0 for {@link #EXACT}. */
  public int version() {
    return this == EXACT ? 0 : FoldingRules.version();
  }

  /** The key of a term; the same instance when nothing changes. A folded key may be empty. */
  public String key(String term) {
    return this == EXACT ? term : FoldedKeys.fold(term, FoldedKeys.Trim.BOTH_ENDS);
  }

  /** The same, from and to well-formed UTF-8. It may return its argument. */
  public byte[] key(byte[] term) {
    return this == EXACT ? term : FoldedKeys.fold(term);
  }

  /**
   * As {@link #key(String)}, but keeps a space after the last word, which says that the word has
   * ended.
   */
  public String prefixKey(String typed) {
    return this == EXACT ? typed : FoldedKeys.fold(typed, FoldedKeys.Trim.START);
  }

  /**
   * As {@link #key(String)}, but keeps a space at either end, for a piece out of the middle of a
   * term.
   */
  public String fragmentKey(String text) {
    return this == EXACT ? text : FoldedKeys.fold(text, FoldedKeys.Trim.NEITHER_END);
  }

  /**
   * The UTF-16 offset at which the character that starts at this one ends. When folded, a character
   * includes its marks.
   */
  public int characterEnd(String text, int start) {
    return this == EXACT ? text.offsetByCodePoints(start, 1) : Characters.end(text, start);
  }

  /** Where the character that made this position of the key starts. */
  public int sourceStart(String text, int keyPosition) {
    return this == EXACT ? clamp(text, keyPosition) : FoldedPositions.start(text, keyPosition);
  }

  /**
   * Where a match that ends before this position of the key ends. When folded, that is rounded up
   * to a whole character with its marks, so a highlight never cuts one.
   */
  public int sourceEnd(String text, int keyPosition) {
    return this == EXACT ? clamp(text, keyPosition) : FoldedPositions.end(text, keyPosition);
  }

  /** As {@link #sourceEnd}, but leaves out what also made the key from this position on. */
  public int sourceEndDown(String text, int keyPosition) {
    return this == EXACT ? clamp(text, keyPosition) : FoldedPositions.endDown(text, keyPosition);
  }

  private static int clamp(String text, int position) {
    return Math.min(position, text.codePointCount(0, text.length()));
  }
}
