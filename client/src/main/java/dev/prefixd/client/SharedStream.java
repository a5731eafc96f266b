package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.MessageLite;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A two-way stream that carries the attempts of many calls, each under a sequence number. Whoever
 * removes a call from the map settles its attempt, so that happens once. Timeouts cost a request
 * nothing: one sweep finds all overdue.
 */
abstract class SharedStream<Q extends MessageLite, R, C extends StreamedCall<?, ?, ?>>
    extends Rpc<Q, R> {
  private static final long SWEEP_INTERVAL = TimeUnit.MILLISECONDS.toNanos(20);

  /** Responses are asked for in bulk; their number is bounded by the requests anyway. */
  private static final int CREDIT = 4096;

  private final Map<Long, C> waiting = new ConcurrentHashMap<>();
  private final AtomicBoolean sweepDue = new AtomicBoolean();
  private final AtomicLong responses = new AtomicLong();
  private final long openedAt = System.nanoTime();
  private volatile @Nullable Status ended;

  /**
   * Takes no new requests, and is cancelled once the others are settled, to stop abandoned work.
   */
  private volatile boolean suspect;

  // Guarded by this, as sending is.
  private long sequence;
  private boolean retired;

  // Touched only by sweeps, which run on one thread.
  private long responsesAtLastSweep;
  private long lastHeardAt = openedAt;

  SharedStream(Session session, MethodDescriptor<Q, R> method, int slot) {
    // The stream outlives the call that opens it, so it takes nothing from that call's context.
    super(session, method, Context.ROOT, slot);
  }

  /** Settles the attempts that a response answers, each after it has {@link #take taken} it. */
  abstract void settle(R response);

  /** Sends whatever was held back, so that nothing waits for longer than a sweep. */
  void sendHeld() {}

  /** Settles an attempt whose stream has ended. */
  void abort(C call, Status status) {
    call.attemptFailed(status, route);
  }

  final void open() {
    open(NO_DEADLINE, 2 * CREDIT);
  }

  final boolean isSound() {
    return ended == null && !suspect && !route.isOutdated();
  }

  final long age(long now) {
    return now - openedAt;
  }

  final boolean isIdle() {
    return waiting.isEmpty();
  }

  /** Has a call sent under a new sequence number. Returns false if the stream has been retired. */
  final boolean tryEnter(C call, LongConsumer send) {
    synchronized (this) {
      if (retired) {
        return false;
      }
      waiting.put(++sequence, call);
      send.accept(sequence);
    }
    if (ended != null) {
      abortWaiting();
    } else {
      sweepSoon();
    }
    return true;
  }

  /** Returns null if the attempt has been settled already. */
  final @Nullable C take(long answered) {
    return waiting.remove(answered);
  }

  /** Lets the server answer what it has, and then end the stream. */
  final synchronized void retire() {
    retired = true;
    sendHeld();
    call().halfClose();
  }

  /** Settles an attempt that got an error response. */
  final void refused(C call, int code, String message) {
    Status status = Status.fromCodeValue(code).withDescription(message);
    if (Retries.isTransient(status) || status.getCode() == Status.Code.UNAUTHENTICATED) {
      suspect = true;
      sweepSoon();
    }
    call.attemptFailed(status, route);
  }

  static PrefixException unknownAnswer() {
    return PrefixException.of(Status.INTERNAL.withDescription("the answer needs a newer SDK"));
  }

  @Override
  final void onResponse(R response) {
    if (responses.incrementAndGet() % CREDIT == 0) {
      call().request(CREDIT);
    }
    settle(response);
  }

  @Override
  final void onEnd(Status status) {
    ended = Retries.streamEnded(status, responses.get() > 0);
    abortWaiting();
  }

  private void abortWaiting() {
    waiting.forEach(
        (key, call) -> {
          if (waiting.remove(key, call)) {
            abort(call, requireNonNull(ended));
          }
        });
  }

  private void sweepSoon() {
    if (!sweepDue.get() && sweepDue.compareAndSet(false, true)) {
      Threads.after(SWEEP_INTERVAL, this::sweep);
    }
  }

  private void sweep() {
    sweepDue.set(false);
    sendHeld();
    long now = System.nanoTime();
    if (responses.get() != responsesAtLastSweep) {
      responsesAtLastSweep = responses.get();
      lastHeardAt = now;
    }
    waiting.forEach(
        (key, call) -> {
          if (call.isOverdue(now, lastHeardAt) && waiting.remove(key, call)) {
            suspect = true;
            call.attemptFailed(Status.DEADLINE_EXCEEDED, route);
          }
        });
    if (!waiting.isEmpty()) {
      sweepSoon();
    } else if (suspect) {
      cancel();
    }
  }
}
