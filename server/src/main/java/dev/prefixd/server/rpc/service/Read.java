package dev.prefixd.server.rpc.service;

import com.google.common.util.concurrent.MoreExecutors;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Status;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a query from its arrival to its answer: the wait for its revision, then the {@link
 * CostClass}es. No thread is held while it waits, and it stops when its call ends.
 *
 * <p>One thread at a time carries a read, handing it on through a future or an executor. Only
 * {@link #stop} may be called by others. Each start or resumption ends in exactly one call of
 * {@link #succeeded}, {@link #failed}, or a {@link #postpone} that returns true.
 */
abstract class Read<R> implements Query.Check {
  /** Thrown through a query by its check. */
  static final class Interruption extends RuntimeException {
    private Interruption() {
      super(null, null, false, false);
    }
  }

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, cause or suppression.
  private static final Interruption INTERRUPTION = new Interruption();

  final Backend backend;
  final IndexAccess access;
  private final Context call;
  private final long maxChecks;

  private @Nullable Query<R> query;
  private CostClass costClass = CostClass.INLINE;
  private long checks;
  private boolean answerIsLarge;

  private volatile boolean stopped;
  private volatile @Nullable Future<?> suspension;

  Read(Backend backend, Context call) {
    this.backend = backend;
    this.call = call;
    this.access = IndexAccess.of(call);
    this.maxChecks =
        access.isPublic()
            ? backend.limits().get(Limit.SUGGEST_STEPS) / STEPS_PER_CHECK
            : Long.MAX_VALUE;
  }

  abstract void succeeded(R answer);

  abstract void failed(Status status);

  /** Asked before each run on a worker. True puts the read aside until {@link #resume}. */
  boolean postpone() {
    return false;
  }

  /** Whether a wait for a revision ends by itself, at a deadline that belongs to this read. */
  boolean hasDeadline() {
    return call.getDeadline() != null;
  }

  /** Validates a request, by asking for its query, and starts that. */
  final void start(long minRevision, CostClass first, Supplier<Query<R>> validation) {
    Catalog catalog;
    try {
      query = validation.get();
      catalog = backend.log().catalog();
    } catch (RuntimeException e) {
      failed(Statuses.of(e));
      return;
    }
    if (Long.compareUnsigned(catalog.revision(), minRevision) >= 0) {
      runIn(first);
    } else {
      await(catalog, minRevision);
    }
  }

  final void resume() {
    runIn(costClass);
  }

  /** Ends the read as soon as it can be, as a cancellation of its call does. */
  final void stop() {
    stopped = true;
    Future<?> current = suspension;
    if (current != null) {
      current.cancel(false);
    }
  }

  @Override
  public final void check() {
    if (++checks > Math.min(costClass.budget(), maxChecks) || isStopped()) {
      throw INTERRUPTION;
    }
  }

  @Override
  public final void checkAnswer(int bytes) {
    if (bytes > CostClass.SMALL_ANSWER_BYTES && costClass != CostClass.LARGE) {
      answerIsLarge = true;
      throw INTERRUPTION;
    }
  }

  /** Whether a query that can answer in parts had better end this one. */
  final boolean shouldYield() {
    return checks > Math.min(costClass.budget(), CostClass.MODERATE.budget()) / 2;
  }

  /** Runs the query, or runs it again. */
  final void runIn(CostClass next) {
    costClass = next;
    if (next == CostClass.INLINE) {
      run();
      return;
    }
    CompletableFuture<@Nullable Void> turn = new CompletableFuture<>();
    suspend(
        turn,
        failure -> {
          if (failure != null) {
            failed(failure);
          } else if (!postpone()) {
            run();
          }
        });
    if (next.isQueued()) {
      backend.queuedQueries().add(next, access.caller(), turn);
      return;
    }
    try {
      backend.threads().of(next).execute(() -> turn.complete(null));
    } catch (RuntimeException e) {
      turn.completeExceptionally(e);
    }
  }

  private void run() {
    checks = 0;
    R answer;
    try {
      answer = Objects.requireNonNull(query).answer(backend.log().catalog(), this);
    } catch (Interruption e) {
      if (isStopped()) {
        failed(whyStopped());
      } else if (checks > maxChecks) {
        failed(Statuses.of(backend.limits().exceeded(Limit.SUGGEST_STEPS)));
      } else {
        runIn(answerIsLarge ? CostClass.LARGE : costClass.costlier());
      }
      return;
    } catch (RuntimeException | Error e) {
      // A future would swallow an Error, and the caller would wait for ever.
      failed(Statuses.of(e));
      return;
    }
    succeeded(answer);
  }

  private void await(Catalog catalog, long revision) {
    if (!acquire(backend.waitingReads())) {
      return;
    }
    CompletableFuture<?> reached = catalog.whenReached(revision < 0 ? Long.MAX_VALUE : revision);
    // Without an end, a revision that never comes would keep its place in the quota for good.
    Future<?> timeout =
        hasDeadline()
            ? null
            : backend.threads().after(backend.limits().stallTimeout(), () -> reached.cancel(false));
    suspend(
        reached,
        failure -> {
          backend.waitingReads().release(1);
          if (timeout != null) {
            timeout.cancel(false);
          }
          if (failure == null) {
            // This is the thread that applies writes, which must not be kept.
            runIn(CostClass.BRIEF);
          } else {
            failed(reached.isCancelled() && !isStopped() ? behind(catalog, revision) : failure);
          }
        });
  }

  private static Status behind(Catalog catalog, long revision) {
    return Status.DEADLINE_EXCEEDED.withDescription(
        "min_revision is %s, and the server was still at revision %s after its %s"
            .formatted(
                Long.toUnsignedString(revision), catalog.revision(), Limit.STALL_MILLIS.flag()));
  }

  private interface Continuation {
    void proceed(@Nullable Status failure);
  }

  /** Proceeds once an event has happened, or once the read has been stopped. */
  private void suspend(CompletableFuture<?> event, Continuation next) {
    Context.CancellationListener onCancel = context -> event.cancel(false);
    suspension = event;
    call.addListener(onCancel, MoreExecutors.directExecutor());
    if (stopped) {
      event.cancel(false);
    }
    var unused =
        event.whenComplete(
            (nothing, failure) -> {
              call.removeListener(onCancel);
              if (failure == null) {
                next.proceed(null);
              } else {
                next.proceed(event.isCancelled() ? whyStopped() : Statuses.of(failure));
              }
            });
  }

  private boolean acquire(Quota quota) {
    try {
      quota.acquire(1);
      return true;
    } catch (RuntimeException e) {
      failed(Statuses.of(e));
      return false;
    }
  }

  private boolean isStopped() {
    return stopped || call.isCancelled();
  }

  private Status whyStopped() {
    return Objects.requireNonNullElse(Contexts.statusFromCancelled(call), Status.CANCELLED);
  }
}
