package dev.prefixd.bench.timing;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Runs the sides in turn until the JIT compiler has all but stopped. No fixed number of rounds
 * would do: Lucene has far more code to compile than prefixd, and on a slow machine it is still
 * several times short of its speed when prefixd has reached its own.
 *
 * @param nanos the time
 * @param compilerMillis how long the compiler has worked so far
 */
record JitWarmUp(LongSupplier nanos, LongSupplier compilerMillis) {
  static final Duration LIMIT = Duration.ofSeconds(40);

  private static final Duration ROUND = Duration.ofSeconds(1);

  /** A compilation counts only once it ends, so one quiet round may hide a long one. */
  private static final int QUIET_ROUNDS = 3;

  /** A round is quiet if it takes this many times as long as the compiler works. */
  private static final int QUIET_RATIO = 50;

  static JitWarmUp ofThisJvm() {
    return new JitWarmUp(
        System::nanoTime, ManagementFactory.getCompilationMXBean()::getTotalCompilationTime);
  }

  /** Keeps the compiler from dropping the work. */
  interface Sink {
    void consume(Object result);
  }

  /** False if the compiler is still busy at the {@link #LIMIT}. */
  boolean run(List<Workload> sides, Sink sink) throws IOException {
    long start = nanos.getAsLong();
    long turn = ROUND.toNanos() / sides.size();
    for (int quiet = 0; quiet < QUIET_ROUNDS; ) {
      long roundStart = nanos.getAsLong();
      if (roundStart - start >= LIMIT.toNanos()) {
        return false;
      }
      long compiled = compilerMillis.getAsLong();
      for (Workload side : sides) {
        for (long turnStart = nanos.getAsLong(); nanos.getAsLong() - turnStart < turn; ) {
          sink.consume(side.run());
        }
      }
      Duration compiling = Duration.ofMillis(compilerMillis.getAsLong() - compiled);
      quiet = compiling.toNanos() * QUIET_RATIO <= nanos.getAsLong() - roundStart ? quiet + 1 : 0;
    }
    return true;
  }
}
