package dev.prefixd.server.model;

import dev.prefixd.server.text.Folding;

/** How a term becomes its key, and so what a query's text means. */
public enum Matching {
  EXACT,
  FOLDED,
  WORDS;

  public Folding folding() {
    return switch (this) {
      case EXACT -> Folding.EXACT;
      case FOLDED -> Folding.FOLDED;
      case WORDS -> Folding.WORDS;
    };
  }
}
