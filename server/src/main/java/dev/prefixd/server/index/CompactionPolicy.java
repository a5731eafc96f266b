package dev.prefixd.server.index;

/**
 * When pending changes are packed, and how much memory the engine may take for its work.
 *
 * <p>A compaction rewrites the whole base, so it waits for a number of changes in proportion to the
 * base: that keeps its cost for each change constant as an index grows.
 *
 * @param minChanges no index compacts by itself for fewer changes, unless they are large
 * @param baseDivisor an index compacts when its changes number the base's entries divided by this
 * @param maxBytes an index compacts when its changes hold this much of the heap
 * @param sortBufferBytes how much a sort gathers before it writes a run
 */
public record CompactionPolicy(
    int minChanges, int baseDivisor, long maxBytes, int sortBufferBytes) {

  private static final int MIN_CHANGES = 8192;
  private static final int BASE_DIVISOR = 8;
  private static final int HEAP_SHARE = 20;
  private static final int MAX_SORT_BUFFER = 256 << 20;

  /** Puts and deletions that cancel out keep a delta small, but use up its serial numbers. */
  private static final int MAX_SERIALS = 1 << 30;

  /** The policy for this JVM's maximum heap. */
  public static CompactionPolicy forHeap() {
    long share = Runtime.getRuntime().maxMemory() / HEAP_SHARE;
    return new CompactionPolicy(
        MIN_CHANGES, BASE_DIVISOR, share, (int) Math.min(share, MAX_SORT_BUFFER));
  }

  /** The number of pending changes at which an index with such a base compacts. */
  public long threshold(long baseEntries) {
    return Math.max(minChanges, baseEntries / baseDivisor);
  }

  /** What all indexes together may hold: one index's two deltas, and the write that ends them. */
  public long maxTotalBytes() {
    return maxBytes > Long.MAX_VALUE / 3 ? Long.MAX_VALUE : 3 * maxBytes;
  }

  boolean isDue(Layers layers) {
    Delta active = layers.active();
    return !active.isEmpty()
        && (active.changes() >= threshold(layers.base().entries())
            || active.bytes() >= maxBytes
            || active.serials() >= MAX_SERIALS);
  }
}
