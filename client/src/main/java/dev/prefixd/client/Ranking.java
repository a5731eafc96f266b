package dev.prefixd.client;

/**
 * What comes first among suggestions with the same number of edits, before their weights count.
 *
 * <p>A match is exact when a whole term or alias equals what was typed, under the index's {@link
 * Matching}.
 */
public enum Ranking {
  /** Nothing: the weight decides. This is the default for exact and folded indexes. */
  WEIGHT,
  /** Exact matches: "pen" before a heavier "pencil". This is the default for word indexes. */
  EXACT_FIRST,
  /** Exact matches, then texts that start with what was typed: "pencil" before "ink pen". */
  START_FIRST
}
