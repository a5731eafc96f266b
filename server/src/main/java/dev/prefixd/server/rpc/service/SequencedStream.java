package dev.prefixd.server.rpc.service;

import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.transport.NettyTransport;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.Objects;

/**
 * A two-way call in which all that is asked has a sequence number and gets exactly one answer, in
 * any order. Requests are read only while the client has room for a response and not too many are
 * unanswered, which bounds what one stream can make the server hold.
 */
abstract class SequencedStream<Q, R> extends ServerCall.Listener<Q> {
  /**
   * After this many requests the answers are flushed before more are read. Otherwise a client would
   * sit idle for the whole of a long burst, and the server then idle while the client caught up.
   */
  private static final int BURST = 16;

  final Backend backend;
  final ServerCall<Q, R> call;
  private final long maxUnanswered;

  // Guarded by this.
  private int unanswered;
  private int sinceFlush;
  private boolean requested;
  private boolean halfClosed;

  SequencedStream(Backend backend, ServerCall<Q, R> call, long maxUnanswered) {
    this.backend = backend;
    this.call = call;
    this.maxUnanswered = maxUnanswered;
  }

  abstract int answersOwed(Q request);

  /** Must lead, now or later and on any thread, to {@link #respond} with the answers owed. */
  abstract void onRequest(Q request);

  /** Starts to read requests, unless the server is not serving. Returns the call's listener. */
  final ServerCall.Listener<Q> start() {
    try {
      var unused = backend.log();
    } catch (RuntimeException e) {
      return Statuses.refuse(call, Statuses.of(e));
    }
    call.sendHeaders(new Metadata());
    requestIfRoom();
    return this;
  }

  final void respond(R response, int answers) {
    synchronized (this) {
      unanswered -= answers;
      call.sendMessage(response);
      closeIfDone();
    }
    requestIfRoom();
  }

  /** What an error response says. */
  static String message(Status status) {
    return Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
  }

  @Override
  public final void onMessage(Q request) {
    received(answersOwed(request));
    onRequest(request);
    requestIfRoom();
  }

  @Override
  public void onReady() {
    requestIfRoom();
  }

  @Override
  public final synchronized void onHalfClose() {
    halfClosed = true;
    closeIfDone();
  }

  final synchronized void received(int answersOwed) {
    unanswered += answersOwed;
    requested = false;
  }

  private void requestIfRoom() {
    boolean endsBurst;
    synchronized (this) {
      if (requested || halfClosed || unanswered >= maxUnanswered || !call.isReady()) {
        return;
      }
      requested = true;
      sinceFlush = (sinceFlush + 1) % BURST;
      endsBurst = sinceFlush == 0;
    }
    if (endsBurst) {
      NettyTransport.ownLoop().execute(() -> call.request(1));
    } else {
      call.request(1);
    }
  }

  private void closeIfDone() {
    if (halfClosed && unanswered == 0) {
      call.close(Status.OK, new Metadata());
    }
  }
}
