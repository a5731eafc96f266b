package dev.prefixd.client;

import dev.prefixd.client.Retries.Kind;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that blocks on calls of its own. It runs on the caller's thread when that waits for it, and
 * else on a worker, which cancellation interrupts.
 */
final class BlockingCall<T> extends Call<T> {
  private final Supplier<T> work;
  private volatile @Nullable Future<?> running;

  BlockingCall(Session session, Supplier<T> work) {
    super(session, Kind.SLOW, session.timeout);
    this.work = work;
  }

  @Override
  T await() {
    return work.get();
  }

  @Override
  void attempt(long now, long allowedNanos) {
    running =
        Threads.BLOCKING.submit(
            () -> {
              try {
                succeed(context.call(work::get));
              } catch (Throwable e) {
                fail(e);
              }
            });
  }

  @Override
  void abandon() {
    Future<?> task = running;
    if (task != null) {
      task.cancel(true);
    }
  }
}
