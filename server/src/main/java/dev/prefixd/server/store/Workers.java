package dev.prefixd.server.store;

import dev.prefixd.server.model.Daemons;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs a log's background work. Tests run it step by step instead. */
interface Workers {
  void commit(Runnable task);

  void checkpoint(Runnable task, Duration delay);

  /** Comes once tasks do nothing but refuse. It interrupts none: that would close their files. */
  default void close() {}

  static Workers threads() {
    ThreadPoolExecutor.DiscardPolicy discard = new ThreadPoolExecutor.DiscardPolicy();
    ExecutorService committer =
        new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemons.named("log"), discard);
    ScheduledThreadPoolExecutor checkpointer =
        new ScheduledThreadPoolExecutor(1, Daemons.named("checkpoint"));
    checkpointer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    return new Workers() {
      @Override
      public void commit(Runnable task) {
        committer.execute(task);
      }

      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // The tasks report their own failures.
      public void checkpoint(Runnable task, Duration delay) {
        try {
          checkpointer.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException closed) {
          task.run();
        }
      }

      @Override
      public void close() {
        committer.shutdown();
        checkpointer.shutdown();
      }
    };
  }
}
