package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import dev.prefixd.client.Retries.Kind;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A call of one request and one response. */
class UnaryCall<Q extends MessageLite, R, T extends @Nullable Object> extends Call<T> {
  /** An RPC, and how to read the revision in its response. */
  record Method<Q, R>(MethodDescriptor<Q, R> descriptor, Kind kind, ToLongFunction<R> revision) {}

  private final Method<Q, R> method;
  private final LongFunction<Q> request;
  private final Function<R, T> answer;
  private final long newestWhenSent;
  private volatile @Nullable Rpc<Q, R> current;

  UnaryCall(
      Session session,
      Duration timeout,
      Method<Q, R> method,
      LongFunction<Q> request,
      Function<R, T> answer) {
    super(session, method.kind, timeout);
    this.method = method;
    this.request = request;
    this.answer = answer;
    this.newestWhenSent = session.revisions.newest();
  }

  /** Returns a read, whose request is made for each attempt from the revision to wait for. */
  static <Q extends MessageLite, R, T extends @Nullable Object> Call<T> read(
      Session session,
      Duration timeout,
      Method<Q, R> method,
      LongFunction<Q> request,
      Function<R, T> answer) {
    return new UnaryCall<>(session, timeout, method, request, answer);
  }

  /** Returns a write, whose request is made once from an id that all attempts share. */
  static <Q extends MessageLite, R, T extends @Nullable Object> Call<T> write(
      Session session,
      Duration timeout,
      Method<Q, R> method,
      Function<String, Q> request,
      Function<R, T> answer) {
    return new UnaryCall<>(session, timeout, method, once(session, request), answer);
  }

  static <Q> LongFunction<Q> once(Session session, Function<String, Q> requestWithId) {
    Q message = requestWithId.apply(session.requestIds.next());
    return revision -> message;
  }

  @Override
  void attempt(long now, long allowedNanos) {
    sendAlone(nextRequest(), allowedNanos);
  }

  final Q nextRequest() {
    Q message = request.apply(method.kind == Kind.WRITE ? 0 : retries.minRevision());
    Rpc.checkSize(message);
    return message;
  }

  /** Makes the current attempt as a gRPC call of its own. */
  final void sendAlone(Q message, long allowedNanos) {
    Attempt attempt = new Attempt();
    current = attempt;
    attempt.exchange(message, allowedNanos);
    if (isDone()) {
      attempt.cancel();
    }
  }

  /** Completes the call with a server's response. */
  void answered(R response) {
    long revision = method.revision.applyAsLong(response);
    if (method.kind == Kind.WRITE) {
      session.revisions.wrote(revision, newestWhenSent);
    } else {
      session.revisions.saw(revision);
    }
    succeed(answer.apply(response));
  }

  /** A request on a shared stream cannot be taken back. Its answer or its timeout releases it. */
  @Override
  void abandon() {
    Rpc<Q, R> attempt = current;
    if (attempt != null) {
      attempt.cancel();
    }
  }

  private final class Attempt extends Rpc<Q, R> {
    private @Nullable R response;

    Attempt() {
      super(
          UnaryCall.this.session,
          method.descriptor,
          UnaryCall.this.context,
          method.kind == Kind.WRITE ? Route.LEADER : Route.ANY);
    }

    @Override
    void onResponse(R message) {
      response = message;
    }

    @Override
    void onEnd(Status status) {
      R received = response;
      if (status.isOk() && received != null) {
        answered(received);
      } else {
        attemptFailed(Retries.streamEnded(status, false), route);
      }
    }
  }
}
