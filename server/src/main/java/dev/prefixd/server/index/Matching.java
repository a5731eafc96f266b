package dev.prefixd.server.index;

/** How a term becomes its key. */
public enum Matching {
  EXACT,
  FOLDED
}
