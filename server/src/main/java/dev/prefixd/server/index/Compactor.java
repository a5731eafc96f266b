package dev.prefixd.server.index;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.IndexOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the indexes of one catalog share for their background work: threads, blobs and memory. */
public final class Compactor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);

  /** Hears of new bases. It must be quick, and must not wait for a change or a checkpoint. */
  public interface Listener {
    /** An index has a new base, by a compaction or by a large change. */
    default void compacted(String index, Duration took) {}

    /** A compaction has failed. Nothing is lost. */
    default void compactionFailed(String index, Exception cause) {}
  }

  /** Each kind has threads of its own, so that a short job never queues behind a long one. */
  enum Job {
    REPACK(1),
    BATCH(2),
    CATCH_UP(1),
    TIMED(1),
    COMPACTION(2),
    EDIT(2),
    LOAD(2);

    final int threads;

    Job(int threads) {
      this.threads = threads;
    }
  }

  /** Not a {@link RejectedException}, which would be taken for a change's lasting answer. */
  public static final class ClosedException extends RuntimeException {
    ClosedException() {
      super("the server is shutting down");
    }
  }

  final CompactionPolicy policy;
  final BaseWriter writer;

  /** For the edits that apply while other writes wait. */
  final EditContext inLine;

  /** The heap that all the indexes' pending changes hold. */
  final AtomicLong pendingBytes = new AtomicLong();

  private final Map<Job, Executor> executors = new EnumMap<>(Job.class);
  private final List<ExecutorService> owned = new ArrayList<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  /** Runs every job on an executor, or if that is null on threads of its own. */
  public Compactor(BlobStore blobs, CompactionPolicy policy, @Nullable Executor executor) {
    this.policy = policy;
    this.writer = new BaseWriter(blobs, policy.sortBufferBytes(), this::checkOpen);
    this.inLine = new EditContext(policy, writer, EditContext.UNHEARD);
    for (Job job : Job.values()) {
      executors.put(job, executor == null ? newThreads(job) : executor);
    }
  }

  public CompactionPolicy policy() {
    return policy;
  }

  /**
   * Someone waits for a Load, so it gets more threads where other work leaves the cores to queries.
   * It gets none from a caller's executor, which may run nothing until later.
   */
  public BaseBuilder newBase(IndexOptions options) {
    return new BaseBuilder(
        writer, options, owned.isEmpty() ? null : task -> execute(Job.LOAD, task));
  }

  /** A base with the same entries, whose keys are this release's. It takes over {@code base}. */
  public Base upToDate(Base base) throws IOException {
    if (!base.isOutdated()) {
      return base;
    }
    LOG.info("rebuilding the keys of {} entries that another release stored", base.entries());
    Base rebuilt = writer.reindex(base.tries().entries(), base.options());
    base.release();
    return rebuilt;
  }

  /** Whether the indexes together hold so much that the largest should be compacted soon. */
  public boolean isCrowded() {
    return pendingBytes.get() > policy.maxTotalBytes() / 2;
  }

  /** Whether they hold so much that no write may be applied before that. */
  public boolean isFull() {
    return pendingBytes.get() > policy.maxTotalBytes();
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void checkOpen() {
    if (closed) {
      throw new ClosedException();
    }
  }

  /** Makes every job stop soon, and waits for those on its own threads. */
  @Override
  public void close() {
    closed = true;
    owned.forEach(ExecutorService::shutdown);
    owned.forEach(Uninterruptibles::awaitTerminationUninterruptibly);
  }

  /** Once this is closed a job runs on the caller's thread, where it fails at once. */
  void execute(Job job, Runnable task) {
    try {
      Objects.requireNonNull(executors.get(job)).execute(task);
    } catch (RejectedExecutionException e) {
      task.run();
    }
  }

  /** On a caller's executor, which keeps no time, the task is handed over at once. */
  void executeLater(long nanos, Runnable task) {
    if (owned.isEmpty()) {
      execute(Job.TIMED, task);
    } else {
      CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, due -> execute(Job.TIMED, due))
          .execute(task);
    }
  }

  void announce(String index, long startNanos) {
    Duration took = Duration.ofNanos(System.nanoTime() - startNanos);
    listeners.forEach(listener -> listener.compacted(index, took));
  }

  void announceFailure(String index, Throwable cause) {
    Exception failure = cause instanceof Exception known ? known : new IOException(cause);
    if (!closed) {
      listeners.forEach(listener -> listener.compactionFailed(index, failure));
    }
  }

  void notePreparationFailed(String index, Throwable cause) {
    LOG.debug("cannot prepare a change to index {}", index, cause);
  }

  private Executor newThreads(Job job) {
    String name = job.name().toLowerCase(Locale.ROOT);
    ExecutorService threads = Executors.newFixedThreadPool(job.threads, Daemons.named(name));
    owned.add(threads);
    return threads;
  }
}
