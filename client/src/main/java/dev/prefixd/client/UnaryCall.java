package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import dev.prefixd.client.Retries.Kind;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A call of one request and one response. */
final class UnaryCall<Q extends MessageLite, R, T extends @Nullable Object> extends Call<T> {
  /** An RPC, and how to read the revision in its response. */
  record Method<Q, R>(MethodDescriptor<Q, R> descriptor, Kind kind, ToLongFunction<R> revision) {}

  private final Method<Q, R> method;
  private final LongFunction<Q> request;
  private final Function<R, T> answer;
  private final long newestWhenSent;
  private volatile @Nullable Rpc<Q, R> current;

  private UnaryCall(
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
    Q message = request.apply(session.requestIds.next());
    return new UnaryCall<>(session, timeout, method, revision -> message, answer);
  }

  @Override
  void attempt(long now, long allowedNanos) {
    Q message = request.apply(method.kind == Kind.WRITE ? 0 : retries.minRevision());
    Rpc.checkSize(message);
    Attempt attempt = new Attempt();
    current = attempt;
    attempt.exchange(message, allowedNanos);
    if (isCancelled()) {
      attempt.cancel();
    }
  }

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
          Context.current(),
          method.kind == Kind.WRITE ? Route.LEADER : Route.ANY);
    }

    @Override
    void onResponse(R message) {
      response = message;
    }

    @Override
    void onEnd(Status status) {
      R received = response;
      if (!status.isOk() || received == null) {
        attemptFailed(Retries.streamEnded(status, false), route);
        return;
      }
      long revision = method.revision.applyAsLong(received);
      if (method.kind == Kind.WRITE) {
        session.revisions.wrote(revision, newestWhenSent);
      } else {
        session.revisions.saw(revision);
      }
      succeed(answer.apply(received));
    }
  }
}
