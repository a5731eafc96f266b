package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.Retries.Kind;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One operation, over as many attempts as its timeout allows. All retrying happens here.
 *
 * <p>Attempts never overlap: each ends in one call of {@link #succeed}, {@link #fail} or {@link
 * #attemptFailed}, and the hand-over between them orders access to the fields.
 */
abstract class Call<T extends @Nullable Object> extends CompletableFuture<T> {
  final Session session;
  final Retries retries;

  /** The caller's context, which every attempt runs in, whichever thread starts it. */
  final Context context;

  private @Nullable Executor delivery;
  private long startedAt;

  Call(Session session, Kind kind, Duration timeout) {
    this(session, kind, timeout, Rpc.callersContext());
  }

  Call(Session session, Kind kind, Duration timeout, Context context) {
    this.session = session;
    this.context = context;
    this.retries = new Retries(session, kind, timeout, context);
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
    if (session.isClosed() || !retries.isWorthRetrying(status)) {
      fail(session.isClosed() ? Session.closedFailure() : PrefixException.of(status));
      return;
    }
    route.avoid();
    long pause = retries.backOff(status);
    if (isOutOfTime(System.nanoTime() + pause)) {
      fail(retries.exhausted());
    } else {
      Threads.after(pause, () -> Threads.BLOCKING.execute(this::retry));
    }
  }

  final boolean isOutOfTime(long now) {
    return now - startedAt >= retries.window();
  }

  private void start() {
    startedAt = System.nanoTime();
    attemptAt(startedAt);
  }

  private void retry() {
    long now = System.nanoTime();
    // A pause of this process must not carry a write past the window.
    if (isOutOfTime(now)) {
      fail(retries.exhausted());
    } else if (!isDone()) {
      attemptAt(now);
    }
  }

  private void attemptAt(long now) {
    if (session.isClosed()) {
      fail(Session.closedFailure());
      return;
    }
    try {
      attempt(now, retries.allowance(now - startedAt));
    } catch (RuntimeException e) {
      fail(e);
      abandon();
    }
  }
}
