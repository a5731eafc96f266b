package dev.prefixd.server.rpc.backend;

import dev.prefixd.server.model.Daemons;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A server's threads, other than the transport's. Quotas bound their queues. */
public final class ThreadPools {
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  private final ThreadPoolExecutor brief = pool("brief", CORES);
  private final ThreadPoolExecutor moderate = pool("moderate", CORES);

  /** Leaves half of the machine to the transport and the writers. */
  private final ThreadPoolExecutor costly = pool("costly", Math.max(1, CORES / 2));

  private final ThreadPoolExecutor large;
  private final ExecutorService blocking = Executors.newCachedThreadPool(Daemons.named("blocking"));
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, Daemons.named("timer"));

  ThreadPools(int largeAnswers) {
    large = pool("large", Math.min(largeAnswers, CORES));
    timer.setRemoveOnCancelPolicy(true);
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  public ThreadPoolExecutor of(CostClass costClass) {
    return switch (costClass) {
      case BRIEF -> brief;
      case MODERATE -> moderate;
      case COSTLY -> costly;
      case LARGE -> large;
      case INLINE -> throw new IllegalArgumentException("inline queries have no threads");
    };
  }

  Executor blocking() {
    return blocking;
  }

  public Future<?> after(Duration delay, Runnable task) {
    return timer.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Runs a brief task outside the caller's locks, unless the server has stopped. */
  public void soon(Runnable task) {
    try {
      timer.execute(task);
    } catch (RejectedExecutionException stopped) {
      // Every call has ended.
    }
  }

  public void every(Duration period, Runnable task) {
    Daemons.repeat(timer, period, task);
  }

  /** Interrupts nothing, because an interrupt closes any file channel that the thread is using. */
  public void stop(Duration patience) throws InterruptedException {
    List<ExecutorService> all = List.of(timer, brief, moderate, costly, large, blocking);
    all.forEach(ExecutorService::shutdown);
    long deadline = System.nanoTime() + patience.toNanos();
    for (ExecutorService executor : all) {
      executor.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private static ThreadPoolExecutor pool(String name, int size) {
    return new ThreadPoolExecutor(
        size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemons.named(name));
  }
}
