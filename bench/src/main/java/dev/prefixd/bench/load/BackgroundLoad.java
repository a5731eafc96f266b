package dev.prefixd.bench.load;

import dev.prefixd.bench.harness.BenchException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.HdrHistogram.Histogram;

/** An {@link OpenLoop} on a thread of its own, which runs until it is closed. */
public final class BackgroundLoad implements AutoCloseable {
  private final AtomicBoolean over = new AtomicBoolean();
  private final CompletableFuture<Histogram> latencies;

  public BackgroundLoad(int perSecond, Call call) {
    latencies =
        CompletableFuture.supplyAsync(
            () -> OpenLoop.run(perSecond, call, over::get), task -> new Thread(task).start());
  }

  /** Stops, waits for every answer, and returns the latencies in nanoseconds. */
  public Histogram stop() {
    over.set(true);
    try {
      return latencies.join();
    } catch (CompletionException e) {
      throw new BenchException("a load in the background failed: " + e.getCause(), e);
    }
  }

  @Override
  public void close() {
    stop();
  }
}
