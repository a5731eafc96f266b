package dev.prefixd.server.text;

import java.util.stream.IntStream;

/** The rule for words, read forwards over a string as its documentation has it. */
public final class WordStarts {
  private WordStarts() {}

  /** The UTF-16 offsets, ascending and above 0, at which a word follows a space or punctuation. */
  public static int[] of(String key) {
    IntStream.Builder starts = IntStream.builder();
    Words.Part last = Words.Part.LETTER;
    for (int i = 0; i < key.length(); i = key.offsetByCodePoints(i, 1)) {
      Words.Part part = Words.partOf(key.codePointAt(i));
      if (part == Words.Part.LETTER && last == Words.Part.SEPARATOR) {
        starts.add(i);
      }
      last = part == Words.Part.MARK ? last : part;
    }
    return starts.build().toArray();
  }
}
