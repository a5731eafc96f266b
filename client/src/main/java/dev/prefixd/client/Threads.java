package dev.prefixd.client;

import java.lang.ref.Cleaner;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The threads that all clients share. They are daemons, start on demand and end when idle. */
final class Threads {
  /**
   * Runs users' callbacks. A fork-join worker looks for more work before it parks, so a burst of
   * answers costs one wake-up, and the pool makes up for a worker that joins another future.
   */
  static final Executor CALLBACKS =
      new ForkJoinPool(
          Math.max(4, Runtime.getRuntime().availableProcessors()),
          pool -> {
            ForkJoinWorkerThread thread =
                ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(pool);
            thread.setName("prefixd-callback");
            return thread;
          },
          null,
          /* asyncMode= */ true);

  /** Runs what may block: the source of a load, a token's supplier, reading certificates. */
  static final ExecutorService BLOCKING = Executors.newCachedThreadPool(daemon("prefixd-worker"));

  /** Ends the searches that were dropped without being closed. */
  static final Cleaner CLEANER = Cleaner.create(daemon("prefixd-cleaner"));

  private static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(1, daemon("prefixd-timer"));

  static {
    TIMER.setRemoveOnCancelPolicy(true);
    TIMER.setKeepAliveTime(1, TimeUnit.MINUTES);
    TIMER.allowCoreThreadTimeOut(true);
  }

  private Threads() {}

  /** Runs a short task later. Returns what calls it off. */
  static Timer after(long nanos, Runnable task) {
    Future<?> scheduled = TIMER.schedule(task, nanos, TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  interface Timer {
    void cancel();
  }

  /** Wraps an executor so that no future is left incomplete when it is full or shut down. */
  static Executor neverRejecting(Executor executor) {
    return task -> {
      try {
        executor.execute(task);
      } catch (RejectedExecutionException e) {
        CALLBACKS.execute(task);
      }
    };
  }

  private static ThreadFactory daemon(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
