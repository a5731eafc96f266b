package dev.prefixd.server.rpc.backend;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.memory.MemoryBudget;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What the services of one server share. Their handlers run on transport threads, so whatever may
 * block belongs on {@link #blocking}.
 */
public final class Backend {
  private static final Duration PIN_CHECK_PERIOD = Duration.ofMillis(250);

  private final ServerLimits limits;
  private final MemoryBudget memory;
  private final QueryObserver observer;
  private final ThreadPools threads;
  private final Quota waitingReads;
  private final QueryQueue queuedQueries;

  private volatile @Nullable ChangeLog log;

  public Backend(ServerLimits limits, MemoryBudget memory, List<QueryObserver> observers) {
    this.limits = limits;
    this.memory = memory;
    this.threads = new ThreadPools(memory.largeAnswers());
    this.waitingReads = new Quota(limits, Limit.WAITING_READS);
    this.queuedQueries = new QueryQueue(limits, threads);
    QueryObserver[] all = observers.toArray(QueryObserver[]::new);
    this.observer =
        (method, index, text, code, nanos) -> {
          for (QueryObserver each : all) {
            each.queried(method, index, text, code, nanos);
          }
        };
    threads.every(PIN_CHECK_PERIOD, this::trimPinnedViews);
  }

  /**
   * Returns the log, and through it the catalog.
   *
   * @throws RejectedException {@code UNAVAILABLE} unless the server is serving
   */
  public ChangeLog log() {
    ChangeLog current = log;
    if (current == null) {
      throw unavailable("the server is starting, and has yet to recover its data");
    }
    if (!current.isServing()) {
      throw unavailable(current.whyNotServing());
    }
    return current;
  }

  public ServerLimits limits() {
    return limits;
  }

  /** Threads that may block. There is one for each task, so callers bound their tasks. */
  public Executor blocking() {
    return threads.blocking();
  }

  /**
   * Answers a server-streaming call from a source, no faster than the client reads. Must be called
   * by the call's handler, before it returns.
   *
   * @param executor where the source is read and closed
   */
  public <T> void stream(
      StreamObserver<T> responses, Executor executor, StreamSender.Source<T> source) {
    StreamSender.start(responses, executor, source);
  }

  public synchronized void serve(ChangeLog recovered) {
    if (log != null) {
      throw new IllegalStateException("the server already has a log");
    }
    log = recovered;
  }

  public boolean isServing() {
    ChangeLog current = log;
    return current != null && current.isServing();
  }

  public MemoryBudget memory() {
    return memory;
  }

  public QueryObserver observer() {
    return observer;
  }

  public ThreadPools threads() {
    return threads;
  }

  public Quota waitingReads() {
    return waitingReads;
  }

  public QueryQueue queuedQueries() {
    return queuedQueries;
  }

  private void trimPinnedViews() {
    ChangeLog current = log;
    if (current != null) {
      memory.pinned().trim(current.catalog());
    }
  }

  private static RejectedException unavailable(String message) {
    return new RejectedException(RejectedException.Reason.UNAVAILABLE, message);
  }
}
