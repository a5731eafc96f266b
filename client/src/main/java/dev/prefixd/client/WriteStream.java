package dev.prefixd.client;

import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import dev.prefixd.v1.WriteResult;
import io.grpc.Status;

/**
 * One Write stream. A message costs more than the write in it, so while the server has plenty to
 * do, writes are held back to share one. Answers release them, and failing that the next sweep.
 */
final class WriteStream extends SharedStream<WriteRequest, WriteResponse, WriteCall<?, ?, ?>> {
  /** Writes are held only while the server has more than this many for each of them. */
  private static final int UNANSWERED_PER_HELD = 4;

  private static final int FULL_REQUEST_WRITES = 64;
  private static final int FULL_REQUEST_BYTES = 16 << 10;

  private final WriteStreams owner;

  // Guarded by this.
  private final WriteRequest.Builder held = WriteRequest.newBuilder();
  private int heldBytes;
  private int unanswered;

  WriteStream(Session session, WriteStreams owner) {
    super(session, PrefixSearchServiceGrpc.getWriteMethod(), Route.LEADER);
    this.owner = owner;
  }

  /** Returns false if the stream has been retired. */
  boolean trySend(WriteCall<?, ?, ?> call, SingleWrite.Builder write) {
    return tryEnter(call, sequence -> hold(write.setSequence(sequence).build()));
  }

  private synchronized void hold(SingleWrite write) {
    held.addWrites(write);
    heldBytes += write.getSerializedSize();
    sendIfDue();
  }

  private synchronized void sendIfDue() {
    if (held.getWritesCount() >= Math.min(FULL_REQUEST_WRITES, unanswered / UNANSWERED_PER_HELD)
        || heldBytes >= FULL_REQUEST_BYTES) {
      sendHeld();
    }
  }

  @Override
  synchronized void sendHeld() {
    if (held.getWritesCount() > 0) {
      WriteRequest request = held.build();
      held.clear();
      heldBytes = 0;
      unanswered += request.getWritesCount();
      call().sendMessage(request);
    }
  }

  @Override
  void settle(WriteResponse response) {
    synchronized (this) {
      unanswered -= response.getResultsCount();
      sendIfDue();
    }
    for (WriteResult result : response.getResultsList()) {
      WriteCall<?, ?, ?> write = take(result.getSequence());
      if (write != null) {
        settle(write, result);
      }
    }
  }

  private void settle(WriteCall<?, ?, ?> write, WriteResult result) {
    switch (result.getOutcomeCase()) {
      case PUT, UPDATE, DELETE, INCREMENT -> write.answeredOnStream(result);
      case ERROR -> refused(write, result.getError().getCode(), result.getError().getMessage());
      case OUTCOME_NOT_SET -> write.fail(unknownAnswer());
    }
  }

  /**
   * A stream that is refused outright has met an older server, a proxy that does not know it, or a
   * cause that the write's own call will name better.
   */
  @Override
  void abort(WriteCall<?, ?, ?> write, Status status) {
    if (Retries.isTransient(status)) {
      super.abort(write, status);
    } else {
      long now = System.nanoTime();
      owner.refusedAt(now);
      write.leaveStream(now);
    }
  }
}
