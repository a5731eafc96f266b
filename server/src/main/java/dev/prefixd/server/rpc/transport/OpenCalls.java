package dev.prefixd.server.rpc.transport;

import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Attributes;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerStreamTracer;
import io.grpc.ServerTransportFilter;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Every call of every service: it admits them, ends those that stall, and ends them all at
 * shutdown. It is the innermost interceptor, so that the others see the statuses that it gives.
 */
public final class OpenCalls implements ServerInterceptor {
  private static final Duration MAX_SWEEP_PERIOD = Duration.ofSeconds(1);
  private static final Context.Key<Context.CancellableContext> ROOT = Context.key("prefixd-root");
  private static final Attributes.Key<Connection> CONNECTION =
      Attributes.Key.create("prefixd-connection");

  /** Must be installed too. It gives each call's context a parent by which to cancel the call. */
  public static final ServerStreamTracer.Factory ROOT_CONTEXTS =
      new ServerStreamTracer.Factory() {
        private final ServerStreamTracer tracer =
            new ServerStreamTracer() {
              @Override
              public Context filterContext(Context context) {
                Context.CancellableContext root = context.withCancellation();
                return root.withValue(ROOT, root);
              }
            };

        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
          return tracer;
        }
      };

  private record Connection(Quota calls, boolean surplus) {}

  private final Backend backend;
  private final ServerLimits limits;
  private final Status stalled;
  private final Set<GuardedCall<?, ?>> calls = ConcurrentHashMap.newKeySet();

  public OpenCalls(Backend backend) {
    this.backend = backend;
    this.limits = backend.limits();
    this.stalled = Statuses.of(limits.exceeded(Limit.STALL_MILLIS));
    Duration period = limits.stallTimeout().dividedBy(4);
    backend
        .threads()
        .every(period.compareTo(MAX_SWEEP_PERIOD) < 0 ? period : MAX_SWEEP_PERIOD, this::sweep);
  }

  /** Must be installed too. {@code isSurplus} tells the connections that are past the limit. */
  public ServerTransportFilter connections(Predicate<Attributes> isSurplus) {
    return connections(limits, isSurplus);
  }

  /** In its place, for connections that carry the calls of many clients, limited elsewhere. */
  public ServerTransportFilter sharedConnections() {
    return connections(
        limits.with(Limit.STREAMS_PER_CONNECTION, Integer.MAX_VALUE), connection -> false);
  }

  private static ServerTransportFilter connections(
      ServerLimits limits, Predicate<Attributes> isSurplus) {
    return new ServerTransportFilter() {
      @Override
      public Attributes transportReady(Attributes transport) {
        Quota streams = new Quota(limits, Limit.STREAMS_PER_CONNECTION);
        return transport.toBuilder()
            .set(CONNECTION, new Connection(streams, isSurplus.test(transport)))
            .build();
      }
    };
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Connection connection = Objects.requireNonNull(call.getAttributes().get(CONNECTION));
    try {
      // A full server is not a dead one, and must not be restarted for failing its probe.
      if (!is(call.getMethodDescriptor(), HealthGrpc.getCheckMethod())) {
        requireRoom(connection);
      }
      connection.calls().acquire(1);
    } catch (RuntimeException e) {
      return Statuses.refuse(call, Statuses.of(e));
    }
    var guarded = new GuardedCall<>(backend, call, Objects.requireNonNull(ROOT.get()));
    calls.add(guarded);
    Runnable onEnd =
        () -> {
          calls.remove(guarded);
          connection.calls().release(1);
        };
    try {
      return guarded.listen(next.startCall(guarded, headers), onEnd);
    } catch (RuntimeException e) {
      return guarded.listen(Statuses.refuse(guarded, Statuses.of(e)), onEnd);
    }
  }

  private void requireRoom(Connection connection) {
    if (connection.surplus()) {
      throw limits.exceeded(Limit.CONNECTIONS);
    }
    long max = backend.memory().maxCalls();
    if (calls.size() >= max) {
      throw new RejectedException(
          RejectedException.Reason.RESOURCE_EXHAUSTED,
          "the server has the " + max + " open calls that its heap (-Xmx) allows; retry shortly");
    }
  }

  /** Ends the calls that would never end by themselves. */
  public void endPerpetual() {
    for (GuardedCall<?, ?> call : calls) {
      MethodDescriptor<?, ?> method = call.getMethodDescriptor();
      if (method.getType() == MethodDescriptor.MethodType.BIDI_STREAMING
          || is(method, HealthGrpc.getWatchMethod())) {
        call.end(Statuses.SHUTTING_DOWN);
      }
    }
  }

  public void endAll() {
    calls.forEach(call -> call.end(Statuses.SHUTTING_DOWN));
  }

  private void sweep() {
    long now = System.nanoTime();
    long timeout = TimeUnit.MILLISECONDS.toNanos(limits.get(Limit.STALL_MILLIS));
    calls.forEach(call -> call.sweep(now, timeout, stalled));
  }

  private static boolean is(MethodDescriptor<?, ?> method, MethodDescriptor<?, ?> other) {
    return method.getFullMethodName().equals(other.getFullMethodName());
  }
}
