package dev.prefixd.server.cluster.replica;

import java.util.concurrent.CompletableFuture;

/**
 * Bounds the heap that a replica spends on writes between their preparation and their commit. Each
 * node admits only what its own heap can take, but a replica prepares the writes of them all.
 *
 * <p>Waiting for room cannot deadlock. Every node prepares in the order of the log, so the write
 * that holds the room is committed without help from any that waits. Thread-safe.
 */
final class PreparationBudget {
  /** What a write of the smallest entries takes, decoded and as leaves, for each encoded byte. */
  private static final int HEAP_PER_BYTE = 24;

  private final long maxBytes;
  private long heldBytes;

  PreparationBudget(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  static PreparationBudget forHeap() {
    return new PreparationBudget(Runtime.getRuntime().maxMemory() / 8);
  }

  /**
   * Waits for room for a write, and holds it until the write ends. The last to be let in may pass
   * the budget.
   *
   * @return false if the write has ended first
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Neither callback can fail.
  synchronized boolean hold(long encodedBytes, CompletableFuture<Void> ended)
      throws InterruptedException {
    long bytes = HEAP_PER_BYTE * encodedBytes;
    ended.thenRun(() -> release(0));
    while (heldBytes >= maxBytes && !ended.isDone()) {
      wait();
    }
    heldBytes += bytes;
    ended.thenRun(() -> release(bytes));
    return !ended.isDone();
  }

  private synchronized void release(long bytes) {
    heldBytes -= bytes;
    notifyAll();
  }
}
