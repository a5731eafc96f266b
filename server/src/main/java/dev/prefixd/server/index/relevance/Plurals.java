package dev.prefixd.server.index.relevance;

import java.util.ArrayList;
import java.util.List;

/** English plurals. Other languages' are mostly a typo or an unfinished word away. */
final class Plurals {
  private static final int MIN_LETTERS = 3;

  private Plurals() {}

  /** What may be the plural or the singular of a word of letters. Most are no words. */
  static List<String> of(String word) {
    if (word.codePointCount(0, word.length()) < MIN_LETTERS) {
      return List.of();
    }
    List<String> forms = new ArrayList<>(List.of(word + "s", word + "es"));
    replaceEnding(word, "s", "", forms);
    replaceEnding(word, "es", "", forms);
    replaceEnding(word, "y", "ies", forms);
    replaceEnding(word, "ies", "y", forms);
    return forms;
  }

  private static void replaceEnding(String word, String ending, String other, List<String> forms) {
    if (word.endsWith(ending)) {
      forms.add(word.substring(0, word.length() - ending.length()) + other);
    }
  }
}
