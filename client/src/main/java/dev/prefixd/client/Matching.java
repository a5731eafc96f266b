package dev.prefixd.client;

/** How a term becomes the key that queries match and that orders entries. */
public enum Matching {
  /** The key is the term. */
  EXACT,
  /** The key ignores case, width, Unicode form, most accents, and the kind of space or dash. */
  FOLDED
}
