package dev.prefixd.client;

/** How a term becomes the key that queries match and that orders entries. */
public enum Matching {
  /** The key is the term. */
  EXACT,
  /** The key ignores case, width, Unicode form, most accents, and the kind of space or dash. */
  FOLDED,
  /**
   * For a search box. The key is the folded words of the term, without their punctuation. A
   * suggestion matches the typed words in any order: "york new" finds "New York". It takes no
   * {@link Infix}.
   */
  WORDS,
  /**
   * For a search box, with no query options needed. A suggestion forgives typos, plurals and words
   * that the entry lacks, reads the search fields too, and is ranked by a score. It takes no {@link
   * Infix}.
   */
  RELEVANCE
}
