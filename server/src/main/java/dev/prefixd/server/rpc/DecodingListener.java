package dev.prefixd.server.rpc;

import com.google.common.util.concurrent.MoreExecutors;
import dev.prefixd.server.rpc.RequestDecoding.Encoded;
import dev.prefixd.server.rpc.RequestDecoding.Lenient;
import dev.prefixd.server.rpc.RequestDecoding.Undecodable;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands between gRPC and a handler, and gives the handler only requests that have been decoded.
 *
 * <p>Decoding a large request takes milliseconds, for which every other connection of its transport
 * thread would wait. So a worker decodes it, and the events that come meanwhile queue behind it:
 * the handler hears of each in order, and of one at a time.
 */
final class DecodingListener extends ServerCall.Listener<Object> {
  private final ServerCall<?, ?> call;
  private final ServerCall.Listener<Object> handler;
  private final LargeRequests.@Nullable Receiver receiver = LargeRequests.receiver();

  /** The events that the workers have yet to finish. */
  private final AtomicInteger queued = new AtomicInteger();

  private @Nullable Executor inOrder;

  /** Keeps input that was queued behind a refused request from the handler: no Load may commit. */
  private volatile boolean refused;

  DecodingListener(ServerCall<?, ?> call, ServerCall.Listener<Object> handler) {
    this.call = call;
    this.handler = handler;
  }

  @Override
  public void onMessage(Object message) {
    if (receiver != null) {
      receiver.delivered();
    }
    if (!(message instanceof Encoded large)) {
      dispatch(() -> deliver(message));
    } else if (receiver == null) {
      deliver(large.decode());
    } else if (receiver.reserve(large.size())) {
      decodeOnAWorker(large, receiver);
    } else {
      refused = true;
    }
  }

  @Override
  public void onHalfClose() {
    Runnable event =
        () -> {
          if (!refused) {
            handler.onHalfClose();
          }
        };
    // This is when a unary handler checks its request, which costs about as much as decoding it.
    if (inOrder != null) {
      enqueue(inOrder, event);
    } else {
      event.run();
    }
  }

  @Override
  public void onReady() {
    dispatch(handler::onReady);
  }

  @Override
  public void onCancel() {
    end(handler::onCancel);
  }

  @Override
  public void onComplete() {
    end(handler::onComplete);
  }

  private void end(Runnable lastEvent) {
    refused = true;
    dispatch(lastEvent);
  }

  private void decodeOnAWorker(Encoded large, LargeRequests.Receiver budget) {
    if (inOrder == null) {
      inOrder = MoreExecutors.newSequentialExecutor(budget.decoders());
    }
    enqueue(
        inOrder,
        () -> {
          try {
            if (!refused) {
              deliver(large.decode());
            }
          } finally {
            budget.release(large.size());
          }
        });
  }

  private void deliver(Object message) {
    if (refused) {
      return;
    }
    if (!(message instanceof Undecodable request)) {
      handler.onMessage(message);
    } else if (handler instanceof Lenient lenient) {
      lenient.onUndecodable(request);
    } else {
      refuse(request.status());
    }
  }

  private void dispatch(Runnable event) {
    if (inOrder == null || queued.get() == 0) {
      event.run();
    } else {
      enqueue(inOrder, event);
    }
  }

  private void enqueue(Executor workers, Runnable event) {
    Runnable task =
        () -> {
          try {
            event.run();
          } catch (RuntimeException | Error e) {
            refuse(Statuses.of(e));
          } finally {
            queued.decrementAndGet();
          }
        };
    queued.incrementAndGet();
    try {
      workers.execute(Context.current().wrap(task));
    } catch (RejectedExecutionException e) {
      // The server has stopped. No event is running, or its worker would have taken this one on.
      task.run();
    }
  }

  private void refuse(Status status) {
    refused = true;
    call.close(status, new Metadata());
  }
}
