package dev.prefixd.server.rpc.memory;

import dev.prefixd.server.model.RejectedException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One part of the budget. Its leases never add up to more than its capacity. */
public final class Share {
  private record Waiter(long bytes, CompletableFuture<Lease> lease) {}

  private final long capacity;
  private final String use;

  // Guarded by this.
  private final Deque<Waiter> waiters = new ArrayDeque<>();
  private long used;

  Share(long capacity, String use) {
    this.capacity = capacity;
    this.use = use;
  }

  /** Null if there is no room now. It passes those who wait, so it is for small amounts. */
  public synchronized @Nullable Lease tryReserve(long bytes) {
    if (used + bytes > capacity) {
      return null;
    }
    used += bytes;
    return new Lease(this, bytes);
  }

  /** Throws {@code RESOURCE_EXHAUSTED} if there is no room now. */
  public Lease reserve(long bytes) {
    Lease lease = tryReserve(bytes);
    if (lease == null) {
      throw refusal(bytes);
    }
    return lease;
  }

  /**
   * Completes once there is room, in the order of asking. Cancelling gives up the place.
   *
   * @throws RejectedException if there never can be
   */
  public CompletableFuture<Lease> await(long bytes) {
    if (bytes > capacity) {
      throw refusal(bytes);
    }
    Waiter waiter = new Waiter(bytes, new CompletableFuture<>());
    synchronized (this) {
      waiters.add(waiter);
    }
    var unused =
        waiter.lease.exceptionally(
            cancelled -> {
              leave(waiter);
              return Lease.NONE;
            });
    release(0);
    return waiter.lease;
  }

  /** The answer to a request that finds no room. */
  public RejectedException refusal(long bytes) {
    String all =
        "the %d MiB that the server's heap (-Xmx) allows for %s".formatted(capacity >> 20, use);
    return new RejectedException(
        RejectedException.Reason.RESOURCE_EXHAUSTED,
        bytes > capacity
            ? "the request needs about %d MiB of memory, which is over %s; split it"
                .formatted((bytes >> 20) + 1, all)
            : all + " are in use; retry shortly");
  }

  public synchronized long used() {
    return used;
  }

  private void leave(Waiter waiter) {
    synchronized (this) {
      waiters.remove(waiter);
    }
    release(0);
  }

  void release(long bytes) {
    List<Waiter> admitted = new ArrayList<>(0);
    synchronized (this) {
      used -= bytes;
      while (!waiters.isEmpty() && used + waiters.element().bytes <= capacity) {
        used += waiters.element().bytes;
        admitted.add(waiters.remove());
      }
    }
    for (Waiter waiter : admitted) {
      if (!waiter.lease.complete(new Lease(this, waiter.bytes))) {
        release(waiter.bytes);
      }
    }
  }
}
