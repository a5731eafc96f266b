package dev.prefixd.server.rpc;

import dev.prefixd.server.index.RejectedException;
import dev.prefixd.server.rpc.Limits.Limit;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the use of something against its limit. Never blocks. */
final class Quota {
  private final Limits limits;
  private final Limit limit;
  private final AtomicLong used = new AtomicLong();

  Quota(Limits limits, Limit limit) {
    this.limits = limits;
    this.limit = limit;
  }

  /**
   * Takes an amount. One that passes the limit on its own is granted when nothing else is held,
   * since no retry could ever make it fit.
   *
   * @throws RejectedException if it does not fit
   */
  void acquire(long amount) {
    long held;
    do {
      held = used.get();
      if (held > 0 && amount > limits.get(limit) - held) {
        throw limits.exceeded(limit);
      }
    } while (!used.compareAndSet(held, held + amount));
  }

  void release(long amount) {
    used.addAndGet(-amount);
  }
}
