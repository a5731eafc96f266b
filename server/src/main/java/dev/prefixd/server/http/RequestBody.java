package dev.prefixd.server.http;

import static dev.prefixd.server.model.Limits.MAX_MESSAGE_BYTES;

import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Status;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;

/** Collects the body of one request, within a limit of its own and one for all bodies together. */
final class RequestBody {
  static final int MAX_BYTES = MAX_MESSAGE_BYTES;

  /** So much of each body is not charged, so that large bodies cannot crowd out queries. */
  private static final int FREE_BYTES = 8 << 10;

  private static final int SMALL_BYTES = 64 << 10;

  /** The memory that bodies on their way in may hold between them. */
  static final class Budget {
    private final ServerLimits limits;
    private final AtomicLong used = new AtomicLong();

    Budget(ServerLimits limits) {
      this.limits = limits;
    }

    /** The bytes stay charged even if this refuses them. */
    private void charge(long bytes) {
      if (used.addAndGet(bytes) > limits.get(Limit.ARRIVING_BYTES)) {
        throw Refusal.of(Statuses.of(limits.exceeded(Limit.ARRIVING_BYTES)));
      }
    }
  }

  private final Budget budget;

  /** Off the heap, as the requests that gRPC is still receiving are. */
  private final ByteBuf bytes;

  private long charged;

  RequestBody(Budget budget, ByteBufAllocator buffers) {
    this.budget = budget;
    this.bytes = buffers.ioBuffer();
  }

  static void checkLength(long length) {
    if (length > MAX_BYTES) {
      throw new Refusal(
          HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
          Status.Code.RESOURCE_EXHAUSTED,
          "the request is over the limit of " + MAX_BYTES + " bytes");
    }
  }

  /** Holds gzipped bytes to the same limit, and inflates no further than that. */
  static byte[] inflate(byte[] gzipped) {
    // Connect leaves an empty message as it is, whatever the header says.
    if (gzipped.length == 0) {
      return gzipped;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(gzipped))) {
      byte[] inflated = in.readNBytes(MAX_BYTES + 1);
      checkLength(inflated.length);
      return inflated;
    } catch (IOException e) {
      throw Refusal.invalid("the request says that it is gzipped, but is not, or is cut short");
    }
  }

  void add(ByteBuf part) {
    long length = (long) bytes.readableBytes() + part.readableBytes();
    checkLength(length);
    long more = length - FREE_BYTES - charged;
    if (more > 0) {
      charged += more;
      budget.charge(more);
    }
    bytes.writeBytes(part, part.readerIndex(), part.readableBytes());
  }

  /** Whether converting it is brief enough for an event loop. */
  boolean isSmall() {
    return bytes.readableBytes() <= SMALL_BYTES;
  }

  byte[] toByteArray() {
    return ByteBufUtil.getBytes(bytes);
  }

  /** Must be called exactly once. */
  void release() {
    budget.used.addAndGet(-charged);
    bytes.release();
  }
}
