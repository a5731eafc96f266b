package dev.prefixd.bench.scale;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Index;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Puts single entries into one index, each shortly after the last was answered, and times them. */
final class SingleWrites {
  private static final Duration PAUSE = Duration.ofMillis(5);

  private final Index index;
  private long written;

  SingleWrites(Index index) {
    this.index = index.withTimeout(Clients.PATIENCE);
  }

  /** Writes on a thread of its own while the flag is set, and yields the longest wait in ms. */
  CompletableFuture<Double> longestWait(AtomicBoolean going) {
    return CompletableFuture.supplyAsync(
        () -> {
          double longest = 0;
          do {
            long start = System.nanoTime();
            // No query or deletion of the benchmark starts with a digit.
            index.put(Long.toString(written++), 0);
            longest = Math.max(longest, Schedule.secondsSince(start) * 1e3);
            sleepUninterruptibly(PAUSE);
          } while (going.get());
          return longest;
        },
        task -> new Thread(task).start());
  }

  /** How many entries it has added. Not to be asked while it writes. */
  long written() {
    return written;
  }
}
