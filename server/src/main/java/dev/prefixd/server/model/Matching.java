package dev.prefixd.server.model;

import dev.prefixd.server.text.Folding;

/** How a term becomes its key, and so what a query's text means. */
public enum Matching {
  EXACT,
  FOLDED,
  WORDS,
  RELEVANCE;

  /** Whether the typed words may come in any order, which takes segments. */
  public boolean byWords() {
    return this == WORDS || this == RELEVANCE;
  }

  public Folding folding() {
    return switch (this) {
      case EXACT -> Folding.EXACT;
      case FOLDED -> Folding.FOLDED;
      case WORDS, RELEVANCE -> Folding.WORDS;
    };
  }
}
