package dev.prefixd.client;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/** Gives generated stubs on the client's channel the SDK's words for a failure to connect. */
final class ExplainedFailures implements ClientInterceptor {
  private final Session session;

  ExplainedFailures(Session session) {
    this.session = session;
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void start(Listener<R> listener, Metadata headers) {
        super.start(new Explainer<>(listener), headers);
      }
    };
  }

  private final class Explainer<R> extends SimpleForwardingClientCallListener<R> {
    Explainer(ClientCall.Listener<R> listener) {
      super(listener);
    }

    @Override
    public void onHeaders(Metadata headers) {
      session.heardFromServer();
      super.onHeaders(headers);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      // A status that a server sent comes with trailers.
      boolean neverConnected =
          status.getCode() == Status.Code.UNAVAILABLE
              && trailers.keys().isEmpty()
              && !session.hasReachedServer();
      String reason = PrefixException.describe(status);
      // Without the cause, whose text would be preferred to the description.
      super.onClose(
          neverConnected && !session.explain(reason).equals(reason)
              ? Status.UNAVAILABLE.withDescription(session.cannotReach(reason))
              : status,
          trailers);
    }
  }
}
