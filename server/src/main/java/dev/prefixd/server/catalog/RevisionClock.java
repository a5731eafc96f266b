package dev.prefixd.server.catalog;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;

/** The last revision applied, and those who wait for a later one. One thread advances it. */
final class RevisionClock {
  private record Waiter(long revision, long ticket, CompletableFuture<Void> future) {}

  private final NavigableSet<Waiter> waiters =
      new ConcurrentSkipListSet<>(
          Comparator.comparingLong(Waiter::revision).thenComparingLong(Waiter::ticket));
  private final AtomicLong tickets = new AtomicLong();
  private volatile long revision;

  long now() {
    return revision;
  }

  void set(long reached) {
    revision = reached;
    if (waiters.isEmpty()) {
      return;
    }
    for (Waiter waiter : waiters) {
      if (waiter.revision > reached) {
        return;
      }
      waiter.future.complete(null);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Removing from a set cannot fail.
  CompletableFuture<Void> whenReached(long wanted) {
    Waiter waiter = new Waiter(wanted, tickets.incrementAndGet(), new CompletableFuture<>());
    waiters.add(waiter);
    waiter.future.whenComplete((result, failure) -> waiters.remove(waiter));
    // Checked after joining, so that either this thread or the advancing one sees the other.
    if (revision >= wanted) {
      waiter.future.complete(null);
    }
    return waiter.future;
  }
}
