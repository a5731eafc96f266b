package dev.prefixd.server.index;

import org.jspecify.annotations.Nullable;

/**
 * When pending changes are repacked or compacted, and how much memory the engine may take.
 *
 * <p>Pending changes cost a query next to nothing, so the rules are about memory and bytes written.
 * A compaction copies the whole base, and therefore waits for a number of changes in proportion to
 * the base. A repack copies what is pending, and waits for replaced blocks in proportion to that.
 *
 * @param minChanges no index compacts by itself for fewer changes, unless they are large or idle
 * @param baseDivisor an index compacts when its changes number the base's entries divided by this
 * @param maxBytes the heap that one index's pending changes should stay within
 * @param sortBufferBytes how much a sort gathers before it writes a run
 * @param maxInlineKeys a change that writes more keys is worked out ahead of its turn
 */
public record CompactionPolicy(
    int minChanges, int baseDivisor, long maxBytes, int sortBufferBytes, long maxInlineKeys) {
  private static final int MIN_CHANGES = 32_768;
  private static final int BASE_DIVISOR = 8;
  private static final int HEAP_SHARE = 20;
  private static final int MAX_SORT_BUFFER = 256 << 20;

  /** Keeps every offset from an arena back into a base of up to 3 GiB within four bytes. */
  private static final int MAX_BYTES = 256 << 20;

  private static final int MIN_REPACK_BYTES = 32 << 20;
  private static final int REPLACED_PER_LIVE = 8;
  private static final int MIN_IDLE_SECONDS = 10;

  /** A rare write to a large index must not have the whole of it copied every few seconds. */
  private static final int BASE_BYTES_PER_IDLE_SECOND = 2 << 20;

  /** A change of more keys would hold up other writes for over some tens of milliseconds. */
  private static final long MAX_INLINE_KEYS = 8192;

  public CompactionPolicy(int minChanges, int baseDivisor, long maxBytes, int sortBufferBytes) {
    this(minChanges, baseDivisor, maxBytes, sortBufferBytes, MAX_INLINE_KEYS);
  }

  /** The policy for this JVM's maximum heap. */
  public static CompactionPolicy forHeap() {
    long share = Runtime.getRuntime().maxMemory() / HEAP_SHARE;
    return new CompactionPolicy(
        MIN_CHANGES,
        BASE_DIVISOR,
        Math.min(share, MAX_BYTES),
        (int) Math.min(share, MAX_SORT_BUFFER));
  }

  /** The number of pending changes at which an index with such a base compacts. */
  public long threshold(long baseEntries) {
    return Math.max(minChanges, baseEntries / baseDivisor);
  }

  /** What all indexes together may hold before every write has to wait for a compaction. */
  long maxTotalBytes() {
    return maxBytes > Long.MAX_VALUE / 5 ? Long.MAX_VALUE : 5 * maxBytes;
  }

  /** A clicked entry's value takes no heap, but every checkpoint holds it until a compaction. */
  boolean isCompactionDue(Contents contents) {
    return contents.pendingChanges() >= threshold(contents.base().entries())
        || contents.repackedBytes() >= maxBytes / 2
        || contents.pendingValueBytes() >= maxBytes;
  }

  /** After a compaction has failed, the next waits for as many changes again, or for idleness. */
  boolean mayRetry(Contents contents, @Nullable Contents failed) {
    return failed == null
        || !contents.base().equals(failed.base())
        || contents.pendingChanges() - failed.pendingChanges()
            >= threshold(contents.base().entries());
  }

  boolean isRepackDue(Contents contents) {
    long live = contents.repackedBytes();
    long usual = Math.min(maxBytes, Math.max(MIN_REPACK_BYTES, REPLACED_PER_LIVE * live));
    // However much is live, a repack must have something to free, or it would run for ever.
    return contents.pendingBytes() > Math.max(usual, 2 * live)
        || contents.segments().isFragmented();
  }

  /** Whether writers have outrun the background work. */
  boolean isBehind(Contents contents) {
    return contents.pendingBytes() / 2 > maxBytes;
  }

  long idleSeconds(Contents contents) {
    return MIN_IDLE_SECONDS + contents.base().bytes().length() / BASE_BYTES_PER_IDLE_SECOND;
  }
}
