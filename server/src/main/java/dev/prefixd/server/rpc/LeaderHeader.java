package dev.prefixd.server.rpc;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.util.function.BooleanSupplier;

/**
 * Marks the responses of a cluster's leader, so that clients can send their writes there. A write
 * to any other node takes a second round of replication before that node can answer.
 */
public final class LeaderHeader implements ServerInterceptor {
  private static final Metadata.Key<String> KEY =
      Metadata.Key.of("prefixd-leader", Metadata.ASCII_STRING_MARSHALLER);

  private final BooleanSupplier leads;

  public LeaderHeader(BooleanSupplier leads) {
    this.leads = leads;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata requestHeaders, ServerCallHandler<Q, R> next) {
    return next.startCall(
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void sendHeaders(Metadata headers) {
            if (leads.getAsBoolean()) {
              headers.put(KEY, "true");
            }
            super.sendHeaders(headers);
          }
        },
        requestHeaders);
  }
}
