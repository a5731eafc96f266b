package dev.prefixd.server.index.search;

import dev.prefixd.server.model.TagFilter;

/**
 * The matches that are level in all but weight and entry order, such as those with one edit. A
 * query's tiers are searched best first, and each may find again what an earlier one did.
 */
interface Tier {
  Locator locator();

  /**
   * Offers every match that passes a filter and may be among the best.
   *
   * @param narrowed the query's own filter, or that with one more required tag
   */
  void search(TagFilter narrowed, TopEntries top);
}
