package dev.prefixd.server.rpc.wire;

import dev.prefixd.server.model.RejectedException;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns failures into what the client is told. */
public final class Statuses {
  public static final Status SHUTTING_DOWN =
      Status.UNAVAILABLE.withDescription("the server is shutting down");

  private static final Logger LOG = LoggerFactory.getLogger(Statuses.class);

  private Statuses() {}

  /** An unexpected failure is logged, and the client hears only that there was one. */
  public static Status of(Throwable failure) {
    Throwable cause = failure;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof RejectedException rejected) {
      return Status.Code.valueOf(rejected.reason().name())
          .toStatus()
          .withDescription(rejected.getMessage());
    }
    if (cause instanceof StatusRuntimeException || cause instanceof StatusException) {
      return Status.fromThrowable(cause);
    }
    // Queues are bounded by quotas, so an executor refuses a task only once it has been stopped.
    if (cause instanceof RejectedExecutionException) {
      return SHUTTING_DOWN;
    }
    LOG.error("A call failed unexpectedly", cause);
    return Status.INTERNAL.withDescription("internal error; the server's log has the cause");
  }

  /** Ends a call before it has a handler, and returns the listener for it. */
  public static <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, Status status) {
    call.close(status, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  /** Ends a unary call with the answer, once there is one. */
  public static <T> void reply(StreamObserver<T> responses, CompletableFuture<T> answer) {
    var unused =
        answer.whenComplete(
            (response, failure) -> {
              if (failure == null) {
                responses.onNext(response);
                responses.onCompleted();
              } else {
                responses.onError(of(failure).asRuntimeException());
              }
            });
  }
}
