package dev.prefixd.server.rpc.access;

import io.grpc.Status;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * A token bucket that starts full and holds one second's queries. Guava's starts empty, and would
 * refuse the second keystroke that a new token sees.
 */
final class RateLimit {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final LongSupplier nanoTime;
  private final long nanosPerQuery;
  private final Status exceeded;

  /** When the bucket will be full again. Each query puts that off by its share of a second. */
  private final AtomicLong fullAt;

  RateLimit(int perSecond, LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    nanosPerQuery = SECOND / perSecond;
    fullAt = new AtomicLong(nanoTime.getAsLong());
    exceeded =
        Status.RESOURCE_EXHAUSTED.withDescription(
            "past this token's limit of " + perSecond + " queries a second (rate= in --tokens)");
  }

  /** Counts one query, or throws {@code RESOURCE_EXHAUSTED} and counts nothing. */
  void acquire() {
    while (true) {
      long before = fullAt.get();
      long now = nanoTime.getAsLong();
      long untilFull = Math.max(before - now, 0) + nanosPerQuery;
      if (untilFull > SECOND) {
        throw exceeded.asRuntimeException();
      }
      if (fullAt.compareAndSet(before, now + untilFull)) {
        return;
      }
    }
  }
}
