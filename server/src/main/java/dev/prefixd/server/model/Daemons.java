package dev.prefixd.server.model;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The background threads of every package from this one up. */
public final class Daemons {
  private static final Logger LOG = LoggerFactory.getLogger(Daemons.class);

  private Daemons() {}

  /** Makes threads called {@code prefixd-JOB-N}, which do not keep the JVM alive. */
  public static ThreadFactory named(String job) {
    return new ThreadFactoryBuilder()
        .setNameFormat("prefixd-" + job + "-%d")
        .setDaemon(true)
        .build();
  }

  /**
   * Runs a task now, and again after each period until the executor stops. Left to itself, an
   * executor would end the series at the first failure, and tell nobody.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  public static void repeat(ScheduledExecutorService executor, Duration period, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException | Error e) {
            if (!executor.isShutdown()) {
              LOG.error("A periodic task failed", e);
            }
          }
        };
    long millis = Math.max(1, period.toMillis());
    executor.scheduleWithFixedDelay(guarded, 0, millis, TimeUnit.MILLISECONDS);
  }
}
