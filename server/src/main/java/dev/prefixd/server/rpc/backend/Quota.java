package dev.prefixd.server.rpc.backend;

import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the use of something against its limit. Never blocks. */
public final class Quota {
  private final ServerLimits limits;
  private final Limit limit;
  private final AtomicLong used = new AtomicLong();

  public Quota(ServerLimits limits, Limit limit) {
    this.limits = limits;
    this.limit = limit;
  }

  /**
   * Takes an amount, which may carry the use past the limit. If it had to fit, a large one would be
   * refused for as long as small ones kept coming, and for ever if it alone passed the limit.
   *
   * @throws RejectedException if the limit has been reached
   */
  public void acquire(long amount) {
    long held;
    do {
      held = used.get();
      if (held >= limits.get(limit)) {
        throw limits.exceeded(limit);
      }
    } while (!used.compareAndSet(held, held + amount));
  }

  public void release(long amount) {
    used.addAndGet(-amount);
  }
}
