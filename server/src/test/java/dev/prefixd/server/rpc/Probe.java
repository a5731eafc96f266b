package dev.prefixd.server.rpc;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.Message;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.wire.Reply;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Watches a server from the inside: what its calls send and receive, and how they end. */
public final class Probe implements ServerInterceptor {
  public final AtomicLong sentBytes = new AtomicLong();
  public final AtomicInteger received = new AtomicInteger();
  public final AtomicInteger open = new AtomicInteger();
  public final List<Status> closings = new CopyOnWriteArrayList<>();

  /** As "Method text CODE". */
  public final List<String> queries = Collections.synchronizedList(new ArrayList<>());

  private volatile Backend backend;

  public TestServer start(Transport transport, ServerLimits limits) {
    return start(transport, new MemoryLog(), limits);
  }

  public TestServer start(Transport transport, ChangeLog log, ServerLimits limits) {
    return new TestServer(
        transport,
        log,
        builder ->
            builder
                .limits(limits)
                .intercept(this)
                .observer(
                    (method, index, text, code, nanos) ->
                        queries.add(method + " " + text + " " + code))
                .service(
                    shared -> {
                      backend = shared;
                      return () -> ServerServiceDefinition.builder("test.Empty").build();
                    }));
  }

  public Backend backend() {
    return backend;
  }

  public int queued(CostClass costClass) {
    return backend.threads().of(costClass).getQueue().size();
  }

  /** Keeps every worker of a cost class busy until the result is run. */
  public Runnable occupy(CostClass costClass) {
    var workers = backend.threads().of(costClass);
    CountDownLatch started = new CountDownLatch(workers.getCorePoolSize());
    CountDownLatch release = new CountDownLatch(1);
    for (int i = 0; i < workers.getCorePoolSize(); i++) {
      workers.execute(
          () -> {
            started.countDown();
            Uninterruptibles.awaitUninterruptibly(release);
          });
    }
    Uninterruptibles.awaitUninterruptibly(started);
    return release::countDown;
  }

  /** Waits for a value to stand still. On a slow machine that can only make it too small. */
  public static long settled(Supplier<? extends Number> value) {
    long before;
    do {
      before = value.get().longValue();
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(150));
    } while (value.get().longValue() != before);
    return before;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    open.incrementAndGet();
    var watched =
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void sendMessage(R message) {
            sentBytes.addAndGet(
                message instanceof Reply reply
                    ? reply.size()
                    : ((Message) message).getSerializedSize());
            super.sendMessage(message);
          }

          @Override
          public void close(Status status, Metadata trailers) {
            closings.add(status);
            super.close(status, trailers);
          }
        };
    return new SimpleForwardingServerCallListener<>(next.startCall(watched, headers)) {
      @Override
      public void onMessage(Q message) {
        super.onMessage(message);
        received.incrementAndGet();
      }

      @Override
      public void onCancel() {
        super.onCancel();
        open.decrementAndGet();
      }

      @Override
      public void onComplete() {
        super.onComplete();
        open.decrementAndGet();
      }
    };
  }
}
