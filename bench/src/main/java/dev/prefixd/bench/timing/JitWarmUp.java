package dev.prefixd.bench.timing;

import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Usage;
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
 * @param limit when to give up
 */
public record JitWarmUp(LongSupplier nanos, LongSupplier compilerMillis, Duration limit) {
  private static final Duration IN_PROCESS_LIMIT = Duration.ofSeconds(40);

  private static final Duration ROUND = Duration.ofSeconds(1);

  /** A compilation counts only once it ends, so one quiet round may hide a long one. */
  private static final int QUIET_ROUNDS = 3;

  /** A round is quiet if it takes this many times as long as the compiler works. */
  private static final int QUIET_RATIO = 50;

  static JitWarmUp ofThisJvm() {
    return new JitWarmUp(
        System::nanoTime,
        ManagementFactory.getCompilationMXBean()::getTotalCompilationTime,
        IN_PROCESS_LIMIT);
  }

  /** Warms up other processes, and says below the table if their compilers never came to rest. */
  public static void ofServers(
      String who, List<Usage> servers, Duration limit, Run run, Workload... work)
      throws IOException {
    run.progress("warming up " + who);
    JitWarmUp warmUp =
        new JitWarmUp(
            System::nanoTime,
            () -> servers.stream().mapToLong(server -> server.compiling().toMillis()).sum(),
            run.schedule(0, 1, limit).length());
    if (!warmUp.run(List.of(work), result -> {})) {
      run.note("Warming up " + who + ": the JIT compiler was still busy at the end.");
    }
  }

  /** Keeps the compiler from dropping the work. */
  interface Sink {
    void consume(Object result);
  }

  /** False if the compiler is still busy at the limit. */
  boolean run(List<Workload> sides, Sink sink) throws IOException {
    long start = nanos.getAsLong();
    long turn = ROUND.toNanos() / sides.size();
    for (int quiet = 0; quiet < QUIET_ROUNDS; ) {
      long roundStart = nanos.getAsLong();
      if (roundStart - start >= limit.toNanos()) {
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
