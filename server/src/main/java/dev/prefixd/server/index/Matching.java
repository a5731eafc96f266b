package dev.prefixd.server.index;

import dev.prefixd.server.text.Folding;

/** How a term becomes its key. */
public enum Matching {
  EXACT,
  FOLDED;

  Folding folding() {
    return this == EXACT ? Folding.EXACT : Folding.FOLDED;
  }
}
