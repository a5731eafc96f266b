package dev.prefixd.server.rpc.transport;

import com.google.protobuf.MessageLite;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.memory.Backlog;
import dev.prefixd.server.rpc.wire.Reply;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A call that the server can end from outside its handler, and that knows when it is waiting for
 * its client. Unlike gRPC's own it is thread-safe. Once closed it drops what the handler still
 * sends, and lets no more input through, so that a Load which was cut short cannot commit.
 */
final class GuardedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
  /** A lone answer of up to this size counts as part of its call. */
  private static final int UNCOUNTED_BYTES = 4 << 10;

  /** What gRPC holds for a stream before it says that the stream is not ready. */
  private static final int READY_BYTES = 32 << 10;

  private final Context.CancellableContext root;
  private final Backlog.Reader reader;
  private final LargeRequests.@Nullable Receiver receiver = LargeRequests.receiver();

  /** Nothing more is sent, not even a status, since the call is about to be reset. */
  private volatile boolean cutOff;

  // Guarded by this.
  private long requested;
  private boolean sent;
  private boolean halfClosed;
  private boolean closed;
  private boolean endedByServer;
  private boolean gone;

  /** A flag and not a time, so that the clock is read once a sweep and not once a message. */
  private boolean progressed = true;

  private long idleSince;

  /** {@code root} is an ancestor of the context that gRPC made for the call. */
  GuardedCall(Backend backend, ServerCall<Q, R> call, Context.CancellableContext root) {
    super(call);
    this.root = root;
    this.reader =
        backend.memory().unread()
        .new Reader(
            () -> {
              cutOff = true;
              backend.threads().soon(this::reset);
            });
    if (receiver != null) {
      receiver.onRefusal(this::end);
    }
  }

  @Override
  public void request(int messages) {
    synchronized (this) {
      requested += messages;
      progressed = true;
    }
    super.request(messages);
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(R message) {
    if (!closed && !cutOff) {
      sent = true;
      progressed = true;
      super.sendMessage(message);
      if (!gone) {
        countUnread(message);
      }
    }
  }

  private void countUnread(R message) {
    int size =
        message instanceof Reply reply
            ? reply.size()
            : message instanceof MessageLite generated ? generated.getSerializedSize() : 0;
    if (getMethodDescriptor().getType().serverSendsOneMessage()) {
      if (size > UNCOUNTED_BYTES) {
        reader.add(size);
      }
    } else if (!isReady()) {
      reader.add(size + (reader.isBehind() ? 0 : READY_BYTES));
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed && !cutOff) {
      closed = true;
      progressed = true;
      super.close(status, trailers);
    }
  }

  /** Closes the call, and has the next sweep reset it if the client has not taken the status. */
  synchronized void end(Status status) {
    endedByServer = true;
    close(status, new Metadata());
  }

  /** Called periodically, by one thread. Ends the call if it has waited too long for its client. */
  void sweep(long now, long timeoutNanos, Status stalled) {
    synchronized (this) {
      if (!endedByServer) {
        if (progressed || !isWaitingForClient()) {
          progressed = false;
          idleSince = now;
        } else if (now - idleSince >= timeoutNanos) {
          end(stalled);
        }
        return;
      }
    }
    reset();
  }

  /**
   * A status would queue behind the data that the client is not reading, and only RST_STREAM frees
   * that. gRPC offers no call for it, but sends one when a call's context times out.
   */
  private void reset() {
    root.cancel(new TimeoutException("the client stopped reading"));
  }

  private boolean isWaitingForClient() {
    if (closed || (sent && !isReady())) {
      return true;
    }
    // Between requests, a two-way stream may be idle for as long as its client likes.
    return !halfClosed
        && requested > 0
        && (getMethodDescriptor().getType() != MethodType.BIDI_STREAMING
            || (receiver != null && receiver.isMidRequest()));
  }

  private synchronized boolean acceptMessage() {
    requested--;
    progressed = true;
    return !closed;
  }

  private synchronized boolean acceptHalfClose() {
    halfClosed = true;
    return !closed;
  }

  private synchronized void noteReady() {
    progressed = true;
    if (!getMethodDescriptor().getType().serverSendsOneMessage() && isReady()) {
      reader.caughtUp();
    }
  }

  private synchronized void noteEnd() {
    gone = true;
    reader.caughtUp();
  }

  /** Wraps the handler's listener. {@code onEnd} runs once, when gRPC is done with the call. */
  Listener<Q> listen(Listener<Q> handler, Runnable onEnd) {
    return new SimpleForwardingServerCallListener<>(handler) {
      @Override
      public void onMessage(Q message) {
        if (acceptMessage()) {
          super.onMessage(message);
        }
      }

      @Override
      public void onHalfClose() {
        if (acceptHalfClose()) {
          super.onHalfClose();
        }
      }

      @Override
      public void onReady() {
        noteReady();
        super.onReady();
      }

      @Override
      public void onCancel() {
        noteEnd();
        onEnd.run();
        super.onCancel();
      }

      @Override
      public void onComplete() {
        noteEnd();
        onEnd.run();
        super.onComplete();
      }
    };
  }
}
