package dev.prefixd.server.cluster.node;

import dev.prefixd.server.model.Daemons;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The package's background threads. */
public final class ClusterExecutors {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterExecutors.class);
  private static final Duration STOP_WAIT = Duration.ofSeconds(1);

  private ClusterExecutors() {}

  public static ScheduledExecutorService single(String job) {
    return Executors.newSingleThreadScheduledExecutor(Daemons.named("cluster-" + job));
  }

  public static ExecutorService onDemand(String job) {
    return Executors.newCachedThreadPool(Daemons.named("cluster-" + job));
  }

  /** Interrupts an executor's tasks, and waits a little for them to end. */
  public static void stop(ExecutorService executor) {
    executor.shutdownNow();
    awaitEnd(executor);
  }

  public static void awaitEnd(ExecutorService executor) {
    try {
      if (!executor.awaitTermination(STOP_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.debug("A thread of the cluster is still busy at shutdown");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
