package dev.prefixd.server.rpc.memory;

/**
 * All that requests may make the server hold, derived from the size of the heap. It is split by
 * use, so that writes never take what queries need, and what waits never takes what it waits for.
 * The rest of the heap is the engine's.
 *
 * @param encoded requests that have arrived, and wait to be decoded
 * @param writes decoded writes, until they have been applied
 * @param queries decoded queries until they have been answered, and the heads of HTTP requests
 * @param unread answers that clients have yet to read. These lie in direct memory, which Java caps
 *     at the size of the heap.
 * @param pinned the replaced versions of indexes that streams still read
 * @param maxCalls open calls, each of which holds a few kilobytes
 * @param largeAnswers how many may be built at once; each takes up to four times its size
 * @param maxSynonymBytes for all indexes together, which keep their synonyms on the heap
 */
public record MemoryBudget(
    Share encoded,
    Share writes,
    Share queries,
    Backlog unread,
    PinnedViews pinned,
    long maxCalls,
    int largeAnswers,
    long maxSynonymBytes) {
  private static final int HEAP_PER_CALL = 32 << 10;
  private static final int HEAP_PER_LARGE_ANSWER = 128 << 20;

  public static MemoryBudget forHeap(long heap) {
    return new MemoryBudget(
        new Share(heap / 10, "requests that wait to be decoded"),
        new Share(heap / 3, "writes"),
        new Share(heap / 20, "queries"),
        new Backlog(heap / 4),
        new PinnedViews(heap / 8),
        heap / HEAP_PER_CALL,
        (int) Math.max(1, heap / HEAP_PER_LARGE_ANSWER),
        heap / 6);
  }
}
