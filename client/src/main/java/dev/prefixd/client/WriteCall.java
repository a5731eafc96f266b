package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import dev.prefixd.client.Retries.Kind;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteResult;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A Put, Delete or Increment. Each attempt goes on the shared stream or as a call of its own, as
 * {@link WriteStreams} decides. All have the same request id, so the write is applied once.
 */
final class WriteCall<Q extends MessageLite, R, T> extends StreamedCall<T> {
  /** A unary RPC, and the fields that stand for its messages on a Write stream. */
  record Method<Q, R>(
      UnaryCall.Method<Q, R> unary,
      BiConsumer<SingleWrite.Builder, Q> request,
      Function<WriteResult, R> response) {}

  private final Method<Q, R> method;
  private final Q request;
  private final Function<R, T> answer;
  private final long newestWhenSent;
  private boolean counted;
  private volatile @Nullable Rpc<Q, R> alone;

  WriteCall(
      Session session,
      Duration timeout,
      Method<Q, R> method,
      Function<String, Q> requestWithId,
      Function<R, T> answer) {
    super(session, Kind.WRITE, timeout);
    this.method = method;
    this.request = requestWithId.apply(session.requestIds.next());
    this.answer = answer;
    this.newestWhenSent = session.revisions.newest();
  }

  @Override
  void attempt(long now, long allowedNanos) {
    Rpc.checkSize(request);
    countUntilDone();
    attemptEndsAt = now + allowedNanos;
    if (session.writeStreams.shouldCarry(request.getSerializedSize(), now)) {
      var streamed = SingleWrite.newBuilder();
      method.request.accept(streamed, request);
      session.writeStreams.send(this, streamed, now);
    } else {
      sendAlone(now);
    }
  }

  /** Makes the current attempt as a call of its own. */
  void sendAlone(long now) {
    if (isDone()) {
      return;
    }
    Rpc<Q, R> attempt = new Alone();
    alone = attempt;
    try {
      attempt.exchange(request, attemptEndsAt - now);
    } catch (RuntimeException e) {
      fail(e);
    }
    if (isDone()) {
      attempt.cancel();
    }
  }

  void answered(WriteResult response) {
    applied(method.response.apply(response));
  }

  @Override
  void abandon() {
    // A request on the shared stream cannot be taken back. Its answer or its timeout releases it.
    Rpc<Q, R> attempt = alone;
    if (attempt != null) {
      attempt.cancel();
    }
  }

  private void applied(R response) {
    session.revisions.wrote(method.unary.revision().applyAsLong(response), newestWhenSent);
    // Before the caller wakes, or its next write would take this one for a concurrent one.
    uncount();
    succeed(answer.apply(response));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The stage would only repeat the outcome.
  private synchronized void countUntilDone() {
    if (!counted) {
      counted = true;
      session.writeStreams.began();
      whenComplete((result, failure) -> uncount());
    }
  }

  private synchronized void uncount() {
    if (counted) {
      counted = false;
      session.writeStreams.ended();
    }
  }

  private final class Alone extends Rpc<Q, R> {
    private @Nullable R response;

    Alone() {
      super(WriteCall.this.session, method.unary.descriptor(), Context.current(), Route.LEADER);
    }

    @Override
    void onResponse(R message) {
      response = message;
    }

    @Override
    void onEnd(Status status) {
      R received = response;
      if (status.isOk() && received != null) {
        applied(received);
      } else {
        attemptFailed(Retries.streamEnded(status, false), route);
      }
    }
  }
}
