package dev.prefixd.server.text;

import java.nio.charset.StandardCharsets;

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
  FOLDED,
  /** The key is the folded words of a {@link WordText}, with a space between them. */
  WORDS;

  /** Counts the changes to what a word is, and to how the segments of words are laid out. */
  private static final int WORD_REVISION = 1;

  /** Changes whenever keys could, so that stored keys can be rebuilt. 0 for {@link #EXACT}. */
  public int version() {
    return switch (this) {
      case EXACT -> 0;
      case FOLDED -> FoldingRules.version();
      case WORDS -> FoldingRules.version() + WORD_REVISION * 1_000_000;
    };
  }

  /** The key of a term. Unless it is exact, it may be empty. */
  public String key(String term) {
    return switch (this) {
      case EXACT -> term;
      case FOLDED -> FoldedKeys.fold(term, FoldedKeys.Trim.BOTH_ENDS);
      case WORDS -> WordText.keyOf(term);
    };
  }

  /** The same, from and to well-formed UTF-8. It may return its argument. */
  public byte[] key(byte[] term) {
    return switch (this) {
      case EXACT -> term;
      case FOLDED -> FoldedKeys.fold(term);
      case WORDS -> key(new String(term, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
    };
  }

  /**
   * As {@link #key(String)}, but keeps a space after the last word, which says that the word has
   * ended.
   */
  public String prefixKey(String typed) {
    return switch (this) {
      case EXACT -> typed;
      case FOLDED -> FoldedKeys.fold(typed, FoldedKeys.Trim.START);
      case WORDS -> {
        String key = key(typed);
        yield !key.isEmpty() && WordText.endsWord(typed) ? key + " " : key;
      }
    };
  }

  /**
   * As {@link #key(String)}, but keeps a space at either end, for a piece out of the middle of a
   * term.
   */
  public String fragmentKey(String text) {
    return switch (this) {
      case EXACT -> text;
      case FOLDED -> FoldedKeys.fold(text, FoldedKeys.Trim.NEITHER_END);
      case WORDS -> new WordText(text).fragmentKey();
    };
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
    return switch (this) {
      case EXACT -> clamp(text, keyPosition);
      case FOLDED -> FoldedPositions.start(text, keyPosition);
      case WORDS -> new WordText(text).sourceStart(keyPosition);
    };
  }

  /**
   * Where a match that ends before this position of the key ends. When folded, that is rounded up
   * to a whole character with its marks, so a highlight never cuts one.
   */
  public int sourceEnd(String text, int keyPosition) {
    return switch (this) {
      case EXACT -> clamp(text, keyPosition);
      case FOLDED -> FoldedPositions.end(text, keyPosition);
      case WORDS -> new WordText(text).sourceEnd(keyPosition);
    };
  }

  /** As {@link #sourceEnd}, but leaves out what also made the key from this position on. */
  public int sourceEndDown(String text, int keyPosition) {
    return switch (this) {
      case EXACT -> clamp(text, keyPosition);
      case FOLDED -> FoldedPositions.endDown(text, keyPosition);
      case WORDS -> new WordText(text).sourceEndDown(keyPosition);
    };
  }

  private static int clamp(String text, int position) {
    return Math.min(position, text.codePointCount(0, text.length()));
  }
}
