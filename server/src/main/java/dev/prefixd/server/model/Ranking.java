package dev.prefixd.server.model;

/** What decides between suggestions with the same number of edits, before their weights do. */
public enum Ranking {
  /** {@link #EXACT_FIRST} in a word index, and otherwise {@link #WEIGHT}. */
  DEFAULT,
  /** Nothing. */
  WEIGHT,
  /** Exact matches lead. */
  EXACT_FIRST,
  /** Exact matches lead, and then texts that start with what was typed. */
  START_FIRST
}
