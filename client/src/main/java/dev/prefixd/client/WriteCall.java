package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteResult;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A Put, Update, Delete or Increment. Each attempt goes on the shared stream or as a call of its
 * own, as {@link WriteStreams} decides. All have the same request id, so the write is applied once.
 */
final class WriteCall<Q extends MessageLite, R, T> extends StreamedCall<Q, R, T> {
  /** A unary RPC, and the fields that stand for its messages on a Write stream. */
  record Streamable<Q, R>(
      Method<Q, R> unary,
      BiConsumer<SingleWrite.Builder, Q> request,
      Function<WriteResult, R> response) {}

  private final Streamable<Q, R> method;
  private boolean counted;

  WriteCall(
      Session session,
      Duration timeout,
      Streamable<Q, R> method,
      Function<String, Q> requestWithId,
      Function<R, T> answer) {
    super(session, timeout, method.unary, once(session, requestWithId), answer);
    this.method = method;
  }

  @Override
  void attempt(long now, long allowedNanos) {
    Q request = nextRequest();
    countUntilDone();
    attemptEndsAt = now + allowedNanos;
    if (session.writeStreams.shouldCarry(request.getSerializedSize(), now)) {
      var streamed = SingleWrite.newBuilder();
      method.request.accept(streamed, request);
      if (session.writeStreams.trySend(this, streamed, Features.newIn(request) != null, now)) {
        return;
      }
    }
    sendAlone(request, allowedNanos);
  }

  /** Goes on with the current attempt as a call of its own. */
  void leaveStream(long now) {
    try {
      if (!isDone()) {
        sendAlone(nextRequest(), attemptEndsAt - now);
      }
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  void answeredOnStream(WriteResult result) {
    answered(method.response.apply(result));
  }

  @Override
  void answered(R response) {
    // Before the caller wakes, or its next write would take this one for a concurrent one.
    uncount();
    super.answered(response);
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
}
