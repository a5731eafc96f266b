package dev.prefixd.server.rpc.access;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;

/**
 * A call whose client keeps sending, and which may stay open for days. It ends at its first message
 * after its token was removed or given other rights; to the service that looks like a cancellation.
 *
 * <p>The service may be answering on another thread at that moment, and a {@link ServerCall} is not
 * thread-safe, so all that sends is synchronized.
 */
final class RevocableCall<Q, A> extends SimpleForwardingServerCall<Q, A> {
  private final Renewable<AccessTokens> tokens;
  private final String token;
  private final Grant grant;

  // The listener's callbacks, which never overlap, own these two.
  private AccessTokens checkedAgainst;
  private boolean revoked;

  private boolean closed;

  RevocableCall(
      ServerCall<Q, A> call,
      Renewable<AccessTokens> tokens,
      AccessTokens checkedAgainst,
      String token,
      Grant grant) {
    super(call);
    this.tokens = tokens;
    this.checkedAgainst = checkedAgainst;
    this.token = token;
    this.grant = grant;
  }

  ServerCall.Listener<Q> start(ServerCallHandler<Q, A> service, Metadata headers) {
    return new SimpleForwardingServerCallListener<>(service.startCall(this, headers)) {
      @Override
      public void onMessage(Q message) {
        if (isStillGranted()) {
          super.onMessage(message);
        }
      }

      @Override
      public void onHalfClose() {
        if (isStillGranted()) {
          super.onHalfClose();
        }
      }

      @Override
      public void onComplete() {
        if (revoked) {
          super.onCancel();
        } else {
          super.onComplete();
        }
      }
    };
  }

  private boolean isStillGranted() {
    AccessTokens newest = tokens.get();
    if (newest != checkedAgainst && !revoked) {
      checkedAgainst = newest;
      revoked = !grant.equals(newest.find(token));
      if (revoked) {
        // Retryable, because a new call may succeed with a new token or under the new rights.
        close(
            Status.UNAVAILABLE.withDescription("the token was removed or changed; call again"),
            new Metadata());
      }
    }
    return !revoked;
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(A message) {
    if (!closed) {
      super.sendMessage(message);
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      closed = true;
      super.close(status, trailers);
    }
  }
}
