package dev.prefixd.bench.engine;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.server.model.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/**
 * A thread that makes 20 writes a second to an index, so that it is never idle. Each gives a random
 * entry a new payload, which is a real change that leaves the order of every answer as it is.
 */
public final class SteadyWrites implements Closeable {
  private static final int PAUSE_MILLIS = 50;
  private static final long SEED = 4;

  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Engine engine;
  private final int size;
  private final IntFunction<Entry> entries;
  private final Future<?> writing;

  private SteadyWrites(Engine engine, int size, IntFunction<Entry> entries) {
    this.engine = engine;
    this.size = size;
    this.entries = entries;
    writing = thread.scheduleAtFixedRate(this::write, 0, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /**
   * Writes until the fork ends, and then notes how many changes were pending.
   *
   * @param name what the note calls the index
   * @param entries what the index holds, at each position below {@code size}
   */
  static void start(Fork fork, String name, Engine engine, int size, IntFunction<Entry> entries)
      throws IOException {
    fork.keep(new SteadyWrites(engine, size, entries));
    PendingChanges.noteAtEnd(fork, name, engine);
  }

  /** The same, for entries that are only terms and weights. */
  public static void start(Fork fork, String name, Engine engine, Corpus contents)
      throws IOException {
    start(fork, name, engine, contents.size(), i -> Entry.of(contents.term(i), contents.weight(i)));
  }

  private void write() {
    if (size == 0) {
      return;
    }
    Entry entry = entries.apply(random.nextInt(size));
    ByteString payload = ByteString.copyFromUtf8(Integer.toString(random.nextInt()));
    try {
      engine.put(entry.withDetails(entry.id(), payload, entry.tags(), entry.aliases()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    // A repeating task is done only if it has thrown.
    boolean failed = writing.isDone();
    MoreExecutors.shutdownAndAwaitTermination(thread, 1, TimeUnit.MINUTES);
    if (failed) {
      Futures.getUnchecked(writing);
    }
  }
}
