package dev.prefixd.client;

import dev.prefixd.v1.SingleWrite;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The Write stream that a client's concurrent writes share, and the choice of when to use it. Under
 * load a gRPC call costs more than the write that it carries. A lone write gains nothing that could
 * be felt, and as a call of its own it keeps its trace and can be cancelled.
 */
final class WriteStreams {
  /** A larger write would hold up those behind it, and repays the cost of a call anyway. */
  private static final int MAX_STREAMED_BYTES = 64 << 10;

  /** A new stream presents the current token, and goes to whichever node now leads the cluster. */
  private static final long MAX_AGE = TimeUnit.MILLISECONDS.toNanos(500);

  /** After a refusal the stream is tried again this much later, in case of an upgrade. */
  private static final long REFUSAL_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Session session;
  private final AtomicInteger underWay = new AtomicInteger();
  private volatile @Nullable WriteStream current;
  private volatile long refusedUntil = System.nanoTime();

  WriteStreams(Session session) {
    this.session = session;
  }

  void began() {
    underWay.incrementAndGet();
  }

  void ended() {
    underWay.decrementAndGet();
  }

  void refusedAt(long now) {
    refusedUntil = now + REFUSAL_NANOS;
  }

  boolean shouldCarry(int requestBytes, long now) {
    // Under load, answers come in groups, and the first write after each would look like a lone
    // one.
    WriteStream stream = current;
    return (underWay.get() > 1 || (stream != null && stream.age(now) < MAX_AGE))
        && requestBytes <= MAX_STREAMED_BYTES
        && now - refusedUntil >= 0
        && session.sharesStreams();
  }

  /** Returns false if the write needs a version check that the stream's server has yet to pass. */
  boolean trySend(
      WriteCall<?, ?, ?> write, SingleWrite.Builder request, boolean needsCheck, long now) {
    WriteStream stream = current;
    if (stream == null || !isUsable(stream, now)) {
      stream = replace(stream);
    }
    while (!needsCheck || session.versions.hasPassed(stream)) {
      if (stream.trySend(write, request)) {
        return true;
      }
      stream = replace(stream);
    }
    return false;
  }

  /** With one node there is no leader to find, and a new stream could overtake a busy one. */
  private boolean isUsable(WriteStream stream, long now) {
    return stream.isSound()
        && (stream.age(now) < MAX_AGE || (session.nodes <= 1 && !stream.isIdle()));
  }

  private WriteStream replace(@Nullable WriteStream old) {
    WriteStream fresh;
    synchronized (this) {
      WriteStream newest = current;
      if (newest != null && !newest.equals(old)) {
        return newest;
      }
      fresh = new WriteStream(session, this);
      fresh.open();
      current = fresh;
    }
    if (old != null) {
      old.retire();
    }
    return fresh;
  }
}
