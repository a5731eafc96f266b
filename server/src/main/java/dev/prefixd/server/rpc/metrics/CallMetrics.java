package dev.prefixd.server.rpc.metrics;

import dev.prefixd.server.rpc.service.CarriedCalls;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Deadline;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.prometheus.metrics.core.datapoints.GaugeDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Gauge;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts and times every call. Only registered methods reach an interceptor, so a client cannot
 * invent a label.
 */
final class CallMetrics implements ServerInterceptor {
  private record Method(Outcomes outcomes, GaugeDataPoint open) {}

  private static final String WRITE = PrefixSearchServiceGrpc.getWriteMethod().getFullMethodName();

  private final Map<String, Method> methods = new ConcurrentHashMap<>();
  private final Counter calls;
  private final Histogram durations;
  private final Gauge open;

  CallMetrics(PrometheusRegistry registry) {
    calls =
        Counter.builder()
            .name("prefixd_rpc_calls_total")
            .help("Calls that have ended.")
            .labelNames("method", "code")
            .withoutExemplars()
            .register(registry);
    durations =
        Histograms.quick("prefixd_rpc_duration_seconds", "From the start of a call to its end.")
            .labelNames("method")
            .register(registry);
    open =
        Gauge.builder()
            .name("prefixd_rpc_open_streams")
            .help("Calls under way.")
            .labelNames("method")
            .withoutExemplars()
            .register(registry);
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    MethodDescriptor<Q, A> descriptor = call.getMethodDescriptor();
    ServerCallHandler<Q, A> handler = next;
    if (descriptor.getFullMethodName().equals(WRITE)) {
      Context counted = Context.current().withValue(CarriedCalls.KEY, this::countCarried);
      handler = (stream, metadata) -> Contexts.interceptCall(counted, stream, metadata, next);
    }
    return new TimedCall<>(call, method(descriptor)).start(handler, headers);
  }

  /** A write counts the same whether it came as a call or on a stream. */
  private void countCarried(MethodDescriptor<?, ?> descriptor, Status.Code code, long nanos) {
    method(descriptor).outcomes().record(code, nanos);
  }

  private Method method(MethodDescriptor<?, ?> descriptor) {
    String name = descriptor.getFullMethodName();
    Method method = methods.get(name);
    return method != null ? method : methods.computeIfAbsent(name, this::newMethod);
  }

  private Method newMethod(String name) {
    return new Method(
        new Outcomes(code -> calls.labelValues(name, code), durations.labelValues(name)),
        open.labelValues(name));
  }

  private static final class TimedCall<Q, A> extends SimpleForwardingServerCall<Q, A> {
    private final long startNanos = System.nanoTime();
    private final Method method;
    private volatile Status.@Nullable Code closedWith;

    TimedCall(ServerCall<Q, A> call, Method method) {
      super(call);
      this.method = method;
    }

    @Override
    public void close(Status status, Metadata trailers) {
      if (closedWith == null) {
        closedWith = status.getCode();
      }
      super.close(status, trailers);
    }

    /** gRPC calls exactly one of onComplete and onCancel, once a listener has been returned. */
    ServerCall.Listener<Q> start(ServerCallHandler<Q, A> next, Metadata headers) {
      ServerCall.Listener<Q> service = next.startCall(this, headers);
      method.open().inc();
      return new SimpleForwardingServerCallListener<>(service) {
        @Override
        public void onComplete() {
          // Without a close, gRPC has ended the call itself: an oversized request, for one.
          Status.Code code = closedWith;
          end(code == null ? Status.Code.UNKNOWN : code);
          super.onComplete();
        }

        @Override
        public void onCancel() {
          end(causeOfCancel());
          super.onCancel();
        }
      };
    }

    private Status.Code causeOfCancel() {
      Status.Code code = closedWith;
      if (code != null && code != Status.Code.OK) {
        return code;
      }
      Deadline deadline = Context.current().getDeadline();
      return deadline != null && deadline.isExpired()
          ? Status.Code.DEADLINE_EXCEEDED
          : Status.Code.CANCELLED;
    }

    private void end(Status.Code code) {
      method.open().dec();
      method.outcomes().record(code, System.nanoTime() - startNanos);
    }
  }
}
