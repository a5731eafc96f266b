package dev.prefixd.server.text;

import java.util.stream.IntStream;

/** The rule for words, read forwards over a string as its documentation has it. */
public final class WordStarts {
  private WordStarts() {}

  /** The UTF-16 offsets, ascending and above 0, at which a word follows a space or punctuation. */
  public static int[] of(String key) {
    IntStream.Builder starts = IntStream.builder();
    WordBreaks.Part last = WordBreaks.Part.LETTER;
    for (int i = 0; i < key.length(); i = key.offsetByCodePoints(i, 1)) {
      WordBreaks.Part part = WordBreaks.partOf(key.codePointAt(i));
      if (part == WordBreaks.Part.LETTER && last == WordBreaks.Part.SEPARATOR) {
        starts.add(i);
      }
      last = part == WordBreaks.Part.MARK ? last : part;
    }
    return starts.build().toArray();
  }
}
