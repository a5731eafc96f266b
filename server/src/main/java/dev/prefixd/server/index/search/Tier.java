package dev.prefixd.server.index.search;

/**
 * The matches that are level in all but score and entry order, such as those with one edit. A
 * query's tiers are searched best first, and each may find again what an earlier one did.
 */
interface Tier {
  /** Offers the query's {@link TopEntries} every match that may be among the best. */
  void search();
}
