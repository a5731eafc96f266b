package dev.prefixd.bench.load;

import dev.prefixd.bench.harness.BenchException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps track of calls under way. One failure fails the lot: a quick error is not an answer. */
final class Outstanding {
  private static final Duration GRACE = Duration.ofMinutes(2);

  /** The calls under way, plus one until {@link #await} is called. */
  private final AtomicLong open = new AtomicLong(1);

  private final CompletableFuture<Void> finished = new CompletableFuture<>();

  /** Starts a call. {@code onAnswer} may start another. */
  void start(Call call, Runnable onAnswer) {
    open.incrementAndGet();
    CompletableFuture<?> unused =
        call.start()
            .thenRun(onAnswer)
            .whenComplete(
                (nothing, failure) -> {
                  if (failure == null) {
                    closeOne();
                  } else {
                    finished.completeExceptionally(failure);
                  }
                });
  }

  boolean hasFailed() {
    return finished.isCompletedExceptionally();
  }

  /** Waits for every answer, given that calls will be started for another {@code remaining}. */
  void await(Duration remaining) {
    closeOne();
    try {
      finished.orTimeout(remaining.plus(GRACE).toMillis(), TimeUnit.MILLISECONDS).join();
    } catch (CompletionException e) {
      throw new BenchException("a call failed under load: " + e.getCause(), e);
    }
  }

  private void closeOne() {
    if (open.decrementAndGet() == 0) {
      finished.complete(null);
    }
  }
}
