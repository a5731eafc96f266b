package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One operation, over as many attempts as its timeout allows. All retrying is decided here.
 *
 * <p>Attempts never overlap: each ends in one call of {@link #succeed}, {@link #fail} or {@link
 * #attemptFailed}, and the hand-over between them orders access to the fields.
 */
abstract class Call<T extends @Nullable Object> extends CompletableFuture<T> {
  /** How a call treats a node that says nothing. */
  enum Kind {
    /** Soon asks again, elsewhere if it can: the node may be behind the revision asked for. */
    READ,
    /** Asks another node if there is one, while servers still know the request's id. */
    WRITE,
    /** The middle of a search, which keeps its revision unless another node can take over. */
    CONTINUATION,
    /** Waits: the work is slow by nature. */
    SLOW
  }

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long FIRST_BACKOFF = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long MAX_BACKOFF = TimeUnit.MILLISECONDS.toNanos(400);

  /** Servers know a request's id for 60 s. The rest is for a last attempt to arrive. */
  private static final long WRITE_WINDOW = 45 * SECOND;

  final Session session;
  private final Kind kind;
  private final Duration timeout;
  private @Nullable Executor delivery;
  private long startedAt;
  private long awaitedRevision;
  private int failures;
  private int silences;
  private @Nullable Status lastRefusal;

  Call(Session session, Kind kind, Duration timeout) {
    this.session = session;
    this.kind = kind;
    this.timeout = timeout;
  }

  /** Makes one attempt, which fails with DEADLINE_EXCEEDED after the time allowed. */
  abstract void attempt(long now, long allowedNanos);

  /** Releases what the current attempt holds, because nobody wants the answer. */
  abstract void abandon();

  /** Starts a call whose dependents are users' code. A refused argument fails the future. */
  static <T extends @Nullable Object> CompletableFuture<T> async(Supplier<Call<T>> maker) {
    try {
      Call<T> call = maker.get();
      call.delivery = call.session.callbacks;
      call.start();
      return call;
    } catch (PrefixException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * Starts the call and tells its outcome on whichever thread learns it, so that must not block.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The stage would only repeat the outcome.
  final void start(Consumer<T> onAnswer, Consumer<PrefixException> onFailure) {
    whenComplete(
        (answer, failure) -> {
          if (failure == null) {
            onAnswer.accept(answer);
          } else {
            onFailure.accept(PrefixException.from(failure));
          }
        });
    start();
  }

  /** Starts the call and waits. The transport thread wakes the caller, with no executor between. */
  T await() {
    start();
    try {
      return get();
    } catch (InterruptedException e) {
      cancel(false);
      throw interrupted(e);
    } catch (ExecutionException e) {
      PrefixException failure = PrefixException.from(requireNonNull(e.getCause()));
      failure.fillInStackTrace(); // That of a transport thread tells the caller nothing.
      throw failure;
    }
  }

  static PrefixException interrupted(InterruptedException e) {
    Thread.currentThread().interrupt();
    return new PrefixException(Status.Code.CANCELLED, "the calling thread was interrupted", e);
  }

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (cancelled) {
      abandon();
    }
    return cancelled;
  }

  /** Returns the min_revision for this attempt. */
  final long minRevision() {
    awaitedRevision = session.revisions.floor();
    return awaitedRevision;
  }

  final void succeed(T answer) {
    if (delivery == null) {
      complete(answer);
    } else {
      delivery.execute(() -> complete(answer));
    }
  }

  final void fail(Throwable failure) {
    if (delivery == null) {
      completeExceptionally(failure);
    } else {
      delivery.execute(() -> completeExceptionally(failure));
    }
  }

  /** Retries if that is safe and there is time, and fails the call otherwise. */
  final void attemptFailed(Status status, Route route) {
    if (isDone()) {
      return;
    }
    if (session.isClosed() || !isTransient(status)) {
      fail(session.isClosed() ? Session.closedFailure() : PrefixException.of(status));
      return;
    }
    route.shun();
    boolean silence = status.getCode() == Status.Code.DEADLINE_EXCEEDED;
    lastRefusal = silence ? null : status;
    long ceiling = Math.min(MAX_BACKOFF, FIRST_BACKOFF << Math.min(failures++, 10));
    long backoff = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling);
    if (System.nanoTime() + backoff - startedAt >= retryWindow()) {
      fail(exhausted());
    } else {
      Threads.after(backoff, () -> Threads.BLOCKING.execute(this::retry));
    }
    if (!silence) {
      session.hastenReconnect();
    } else if (silences++ == 0 && awaitedRevision > 0) {
      session.lagProbe.start();
    }
  }

  /**
   * Returns what the end of a stream means to a call that waited on it. One that has worked is
   * worth reopening whatever ended it, such as a limit on idle streams: a lasting cause will end
   * the next stream before it works.
   */
  static Status streamEnded(Status status, boolean hadWorked) {
    return status.isOk() || (hadWorked && !isTransient(status))
        ? Status.UNAVAILABLE.withDescription(
            "the server ended the stream: " + PrefixException.describe(status))
        : status;
  }

  static boolean isTransient(Status status) {
    return switch (status.getCode()) {
      // A server that stops abruptly resets its streams, which reads as CANCELLED.
      case UNAVAILABLE, DEADLINE_EXCEEDED, CANCELLED -> true;
      case UNKNOWN, INTERNAL -> status.getCause() instanceof IOException;
      default -> false;
    };
  }

  private void start() {
    startedAt = System.nanoTime();
    attemptAt(startedAt);
  }

  private void retry() {
    long now = System.nanoTime();
    // A pause of this process must not carry a write past the window.
    if (now - startedAt >= retryWindow()) {
      fail(exhausted());
    } else if (!isDone()) {
      attemptAt(now);
    }
  }

  private void attemptAt(long now) {
    if (session.isClosed()) {
      fail(Session.closedFailure());
      return;
    }
    long left = timeout.toNanos() - (now - startedAt);
    long patience = patience();
    try {
      attempt(now, patience < left / 2 ? patience : left);
    } catch (RuntimeException e) {
      fail(e);
      abandon();
    }
  }

  /** Only early attempts are cut short, so a call that is merely slow gets most of its time. */
  private long patience() {
    boolean hasAlternative = session.nodes > 1 && silences < 2;
    return switch (kind) {
      case READ -> hasAlternative || silences == 0 ? SECOND << silences : Long.MAX_VALUE;
      case WRITE, CONTINUATION -> hasAlternative ? 2 * SECOND : Long.MAX_VALUE;
      case SLOW -> Long.MAX_VALUE;
    };
  }

  private long retryWindow() {
    if (isUnreachable()) {
      // More likely a wrong address or certificate than an outage, so say so soon.
      return Math.min(timeout.toNanos(), SECOND);
    }
    return switch (kind) {
      case READ, CONTINUATION -> timeout.toNanos();
      case WRITE, SLOW -> Math.min(timeout.toNanos(), WRITE_WINDOW);
    };
  }

  /** A server that says NOT_SERVING has been reached, and is on its way up. */
  private boolean isUnreachable() {
    return lastRefusal != null
        && !session.hasReachedServer()
        && !PrefixException.describe(lastRefusal).contains("NOT_SERVING");
  }

  private PrefixException exhausted() {
    if (lastRefusal != null) {
      String where =
          isUnreachable()
              ? "cannot reach " + session.servers()
              : session.servers() + " is unavailable";
      return new PrefixException.Unavailable(
          where + ": " + PrefixException.describe(lastRefusal), lastRefusal.getCause());
    }
    PrefixException behind = session.lagProbe.explain(awaitedRevision);
    if (behind != null) {
      return behind;
    }
    return new PrefixException.DeadlineExceeded(
        "no answer from "
            + session.servers()
            + " within "
            + timeout.toMillis()
            + " ms"
            + (awaitedRevision == 0 ? "" : ", to a read that needs revision " + awaitedRevision),
        null);
  }
}
