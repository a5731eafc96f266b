package dev.prefixd.bench.writes;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;

import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;

/** Makes small durable writes, each shortly after the last has ended, and times them. */
final class SingleWrites {
  private static final Duration PAUSE = Duration.ofMillis(5);
  private static final Executor OWN_THREAD = task -> new Thread(task).start();

  private final LongConsumer write;
  private long written;

  private SingleWrites(LongConsumer write) {
    this.write = write;
  }

  /** Puts a new entry each time. */
  static SingleWrites into(Index index) {
    Index patient = index.withTimeout(Clients.PATIENCE);
    // No query or deletion of the benchmark starts with a digit.
    return new SingleWrites(number -> patient.put(Long.toString(number), 0));
  }

  /** The same, for an index of records by id. */
  static SingleWrites byIdInto(Index index) {
    Index patient = index.withTimeout(Clients.PATIENCE);
    return new SingleWrites(number -> patient.put(Entry.of("new").withId("new " + number)));
  }

  /** Appends to a file and syncs it, which shows how long the disk itself makes a writer wait. */
  static SingleWrites into(Path file) {
    return new SingleWrites(
        number -> {
          try {
            Files.writeString(file, number + "\n", CREATE, APPEND, DSYNC);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Writes on a thread of its own while the flag is set, and yields the longest wait in ms. */
  CompletableFuture<Double> longestWait(AtomicBoolean going) {
    return CompletableFuture.supplyAsync(
        () -> {
          double longest = 0;
          do {
            long start = System.nanoTime();
            write.accept(written++);
            longest = Math.max(longest, Schedule.secondsSince(start) * 1e3);
            sleepUninterruptibly(PAUSE);
          } while (going.get());
          return longest;
        },
        OWN_THREAD);
  }

  /** Makes so many writes on a thread of its own, with no pause. */
  CompletableFuture<Void> warmUp(int count) {
    return CompletableFuture.runAsync(
        () -> {
          for (int i = 0; i < count; i++) {
            write.accept(written++);
          }
        },
        OWN_THREAD);
  }

  /** How many writes it has made. Not to be asked while it writes. */
  long written() {
    return written;
  }
}
