package dev.prefixd.bench.load;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Measures latency: calls start on a fixed timetable, whatever became of earlier ones. Each is
 * timed from when it was due, so a stall counts against every call that it held up.
 */
public final class OpenLoop {
  private static final int SIGNIFICANT_DIGITS = 3;

  private OpenLoop() {}

  /** The microseconds within which 99% of the calls are answered. */
  public static double p99(int perSecond, Call call, Duration length) {
    long start = System.nanoTime();
    return run(perSecond, call, () -> System.nanoTime() - start > length.toNanos())
            .getValueAtPercentile(99)
        / 1e3;
  }

  /** Returns the latencies in nanoseconds. */
  public static Histogram run(int perSecond, Call call, BooleanSupplier isOver) {
    Histogram latencies =
        new ConcurrentHistogram(Duration.ofHours(1).toNanos(), SIGNIFICANT_DIGITS);
    Outstanding calls = new Outstanding();
    long interval = Duration.ofSeconds(1).toNanos() / perSecond;
    long start = System.nanoTime();
    for (long sent = 0; !isOver.getAsBoolean() && !calls.hasFailed(); sent++) {
      long due = start + sent * interval;
      for (long early; (early = due - System.nanoTime()) > 0; ) {
        LockSupport.parkNanos(early);
      }
      calls.start(call, () -> latencies.recordValue(System.nanoTime() - due));
    }
    calls.await(Duration.ZERO);
    return latencies;
  }
}
