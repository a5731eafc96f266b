package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.v1.AutocompleteError;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Context;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One Autocomplete stream and the calls that wait on it. Whoever removes a call from the map
 * settles its attempt, so that happens once. Timeouts cost a request nothing: one sweep finds all
 * overdue.
 */
final class SuggestStream extends Rpc<AutocompleteRequest, AutocompleteResponse> {
  private static final long SWEEP_INTERVAL = TimeUnit.MILLISECONDS.toNanos(20);

  /** A new stream presents the current token, and returns to a node that was shunned. */
  private static final long MAX_AGE = TimeUnit.MINUTES.toNanos(1);

  /** Responses are asked for in bulk; their number is bounded by the requests anyway. */
  private static final int CREDIT = 4096;

  private final Map<Long, SuggestCall> waiting = new ConcurrentHashMap<>();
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

  private SuggestStream(Session session, int lane) {
    // The stream outlives the call that opens it, so it takes nothing from that call's context.
    super(session, PrefixSearchServiceGrpc.getAutocompleteMethod(), Context.ROOT, lane);
  }

  static SuggestStream open(Session session, int lane) {
    SuggestStream stream = new SuggestStream(session, lane);
    stream.open(NO_DEADLINE, 2 * CREDIT);
    return stream;
  }

  boolean isUsable(long now) {
    return ended == null && !suspect && now - openedAt < MAX_AGE && !route.isOutdated();
  }

  void send(SuggestCall suggest, AutocompleteRequest.Builder request) {
    if (!trySend(suggest, request)) {
      suggest.session.suggestStreams.send(suggest, request, System.nanoTime());
    } else if (ended != null) {
      failWaiting();
    } else {
      sweepSoon();
    }
  }

  private synchronized boolean trySend(SuggestCall suggest, AutocompleteRequest.Builder request) {
    if (retired) {
      return false;
    }
    waiting.put(++sequence, suggest);
    call().sendMessage(request.setSequence(sequence).build());
    return true;
  }

  /** Lets the server answer what it has, and then end the stream. */
  synchronized void retire() {
    retired = true;
    call().halfClose();
  }

  @Override
  void onResponse(AutocompleteResponse response) {
    if (responses.incrementAndGet() % CREDIT == 0) {
      call().request(CREDIT);
    }
    SuggestCall suggest = waiting.remove(response.getSequence());
    if (suggest == null) {
      return;
    }
    switch (response.getOutcomeCase()) {
      case RESULT -> suggest.answered(response.getResult());
      case SUPERSEDED -> suggest.succeed(SuggestCall.SUPERSEDED);
      case ERROR -> refused(suggest, response.getError());
      case OUTCOME_NOT_SET ->
          suggest.fail(
              PrefixException.of(Status.INTERNAL.withDescription("the answer needs a newer SDK")));
    }
  }

  private void refused(SuggestCall suggest, AutocompleteError error) {
    Status status = Status.fromCodeValue(error.getCode()).withDescription(error.getMessage());
    if (Retries.isTransient(status) || status.getCode() == Status.Code.UNAUTHENTICATED) {
      suspect = true;
      sweepSoon();
    }
    suggest.attemptFailed(status, route);
  }

  @Override
  void onEnd(Status status) {
    ended = Retries.streamEnded(status, responses.get() > 0);
    failWaiting();
  }

  private void failWaiting() {
    waiting.forEach(
        (key, suggest) -> {
          if (waiting.remove(key, suggest)) {
            suggest.attemptFailed(requireNonNull(ended), route);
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
    long now = System.nanoTime();
    if (responses.get() != responsesAtLastSweep) {
      responsesAtLastSweep = responses.get();
      lastHeardAt = now;
    }
    waiting.forEach(
        (key, suggest) -> {
          if (suggest.isOverdue(now, lastHeardAt) && waiting.remove(key, suggest)) {
            suspect = true;
            suggest.attemptFailed(Status.DEADLINE_EXCEEDED, route);
          }
        });
    if (!waiting.isEmpty()) {
      sweepSoon();
    } else if (suspect) {
      cancel();
    }
  }
}
