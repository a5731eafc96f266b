package dev.prefixd.server.rpc.transport;

import com.google.common.util.concurrent.MoreExecutors;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.memory.Lease;
import dev.prefixd.server.rpc.memory.Share;
import dev.prefixd.server.rpc.transport.RequestDecoding.Encoded;
import dev.prefixd.server.rpc.transport.RequestDecoding.Lenient;
import dev.prefixd.server.rpc.transport.RequestDecoding.Undecodable;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands between gRPC and a handler, and gives the handler only requests that have been decoded,
 * each with a {@link Lease} on the memory that it takes.
 *
 * <p>Decoding a large request takes milliseconds, for which every other connection of its transport
 * thread would wait, and a write may have to wait for memory. So a worker does both, and the events
 * that come meanwhile queue behind it: the handler hears of each in order, and of one at a time.
 */
final class DecodingListener extends ServerCall.Listener<Object> {
  private final Backend backend;
  private final ServerCall<?, ?> call;
  private final ServerCall.Listener<Object> handler;
  private final LargeRequests.@Nullable Receiver receiver = LargeRequests.receiver();

  /** The events that the workers have yet to finish. */
  private final AtomicInteger queued = new AtomicInteger();

  private @Nullable Executor inOrder;

  /** That of a call's only request, which it holds until it ends. */
  private Lease held = Lease.NONE;

  private volatile @Nullable Future<?> awaitedMemory;

  /** Keeps input that was queued behind a refused request from the handler: no Load may commit. */
  private volatile boolean refused;

  DecodingListener(Backend backend, ServerCall<?, ?> call, ServerCall.Listener<Object> handler) {
    this.backend = backend;
    this.call = call;
    this.handler = handler;
  }

  @Override
  public void onMessage(Object message) {
    if (receiver != null) {
      receiver.delivered();
    }
    if (!(message instanceof Encoded request)) {
      dispatch(() -> deliver(message));
      return;
    }
    try {
      boolean small = request.size() <= LargeRequests.SMALL_BYTES && queued.get() == 0;
      Lease lease = small ? shareOf(request).tryReserve(request.heapBytes()) : null;
      if (lease != null) {
        decode(request, lease);
      } else {
        decodeOnAWorker(request);
      }
    } catch (RejectedException e) {
      dispatch(() -> deliver(request.refused(e)));
    }
  }

  @Override
  public void onHalfClose() {
    Runnable event =
        () -> {
          if (!refused) {
            held.whileCurrent(handler::onHalfClose);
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
    Future<?> awaited = awaitedMemory;
    if (awaited != null) {
      awaited.cancel(false);
    }
    dispatch(
        () -> {
          hold(Lease.NONE);
          lastEvent.run();
        });
  }

  private void hold(Lease lease) {
    held.release();
    held = lease;
  }

  private Share shareOf(Encoded request) {
    return request.isWrite() ? backend.memory().writes() : backend.memory().queries();
  }

  private void decodeOnAWorker(Encoded request) {
    // Each of these takes a thread, so none counts as small.
    Lease encoded =
        backend.memory().encoded().reserve(Math.max(request.size(), LargeRequests.SMALL_BYTES));
    if (inOrder == null) {
      inOrder = MoreExecutors.newSequentialExecutor(backend.blocking());
    }
    enqueue(
        inOrder,
        () -> {
          Lease decoded;
          try {
            decoded = refused ? Lease.NONE : admit(request);
          } catch (RejectedException e) {
            deliver(request.refused(e));
            return;
          } finally {
            encoded.release();
          }
          decode(request, decoded);
        });
  }

  /** A write waits for its memory. A query that had to wait would be too late to matter. */
  private Lease admit(Encoded request) {
    Share share = shareOf(request);
    long bytes = request.heapBytes();
    if (!request.isWrite()) {
      return share.reserve(bytes);
    }
    CompletableFuture<Lease> lease = share.await(bytes);
    awaitedMemory = lease;
    if (refused) {
      lease.cancel(false);
    }
    try {
      return lease
          .orTimeout(backend.limits().get(Limit.STALL_MILLIS), TimeUnit.MILLISECONDS)
          .join();
    } catch (CancellationException | CompletionException e) {
      throw share.refusal(bytes);
    }
  }

  private void decode(Encoded request, Lease lease) {
    hold(lease);
    if (!refused) {
      lease.whileCurrent(() -> deliver(request.decode()));
    }
    if (!call.getMethodDescriptor().getType().clientSendsOneMessage()) {
      hold(Lease.NONE);
    }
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
