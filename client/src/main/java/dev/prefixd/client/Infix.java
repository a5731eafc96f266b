package dev.prefixd.client;

/** Where in a term or alias a suggestion may begin to match. Searches always match at the start. */
public enum Infix {
  /** At the start. */
  NONE,
  /** At any word: "york" finds "New York". */
  WORDS,
  /** Anywhere: "ork" finds "New York". Terms are limited to 256 code points. */
  SUBSTRINGS
}
