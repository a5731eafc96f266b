package dev.prefixd.server.rpc.transport;

import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the large requests of a socket to one budget, from their first bytes until they are whole.
 * gRPC buffers a request until it is whole, so without this a few clients that stop halfway could
 * take all of the memory for buffers. Small requests are never counted or refused.
 */
public final class LargeRequests extends ServerStreamTracer.Factory {
  /** Up to this size a request is small. Every query is, and so is a write of a few entries. */
  static final int SMALL_BYTES = 64 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(LargeRequests.class);
  private static final long WARNING_PERIOD_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final Context.Key<Receiver> RECEIVER = Context.key("prefixd-receiver");

  private final Quota budget;
  private final AtomicLong nextWarning = new AtomicLong(System.nanoTime());

  public LargeRequests(ServerLimits limits) {
    this.budget = new Quota(limits, Limit.ARRIVING_BYTES);
  }

  /** That of the current call, or null if it did not come through a socket. */
  static @Nullable Receiver receiver() {
    return RECEIVER.get();
  }

  @Override
  public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
    return new Receiver();
  }

  /** Counts one call's request as it arrives. gRPC calls it on the call's transport thread. */
  final class Receiver extends ServerStreamTracer {
    private Consumer<Status> endCall = status -> {};
    private long buffered;
    private long reserved;
    private boolean closed;
    private volatile boolean midRequest;

    /** Must be called before the call asks for a request. */
    void onRefusal(Consumer<Status> endCall) {
      this.endCall = endCall;
    }

    /** Whether a part of a request has come, and the rest has not. */
    boolean isMidRequest() {
      return midRequest;
    }

    /** Takes bytes from the budget. If it is spent, ends the call and returns false. */
    private boolean reserve(long bytes) {
      try {
        budget.acquire(bytes);
        return true;
      } catch (RejectedException e) {
        long now = System.nanoTime();
        long due = nextWarning.get();
        if (now - due >= 0 && nextWarning.compareAndSet(due, now + WARNING_PERIOD_NANOS)) {
          LOG.warn("Refusing large requests: {}", e.getMessage());
        }
        endCall.accept(Statuses.of(e));
        return false;
      }
    }

    @Override
    public Context filterContext(Context context) {
      return context.withValue(RECEIVER, this);
    }

    @Override
    public void inboundMessage(int sequence) {
      midRequest = true;
    }

    @Override
    public void inboundWireSize(long bytes) {
      buffered += bytes;
      if (!closed && buffered > SMALL_BYTES && reserve(buffered - reserved)) {
        reserved = buffered;
      }
    }

    @Override
    public void inboundMessageRead(int sequence, long wireSize, long uncompressedSize) {
      midRequest = false;
    }

    @Override
    public void streamClosed(Status status) {
      closed = true;
      delivered();
    }

    /**
     * Says that gRPC has let go of its buffers. That may be long after the last byte, since it
     * keeps the request of a unary call until the client half-closes.
     */
    void delivered() {
      buffered = 0;
      if (reserved > 0) {
        budget.release(reserved);
        reserved = 0;
      }
    }
  }
}
