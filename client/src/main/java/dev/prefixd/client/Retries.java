package dev.prefixd.client;

import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The retry policy, as it stands for one {@link Call}: whether to try again, when, and how long.
 */
final class Retries {
  /** How a call treats a node that says nothing. */
  enum Kind {
    /** Soon asks again, elsewhere if it can: the node may be behind the revision asked for. */
    READ,
    /** Asks another node if there is one, while servers still know the request's id. */
    WRITE,
    /** The middle of a search, which keeps its revision unless another node can take over. */
    CONTINUATION,
    /** Waits: the work is slow by nature. */
    SLOW
  }

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long FIRST_BACKOFF = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long MAX_BACKOFF = TimeUnit.MILLISECONDS.toNanos(400);

  /** Servers know a request's id for 60 s. The rest is for a last attempt to arrive. */
  private static final long WRITE_WINDOW = 45 * SECOND;

  private final Session session;
  private final Kind kind;
  private final Duration timeout;
  private final Context context;
  private long awaitedRevision;
  private long allowed;
  private int failures;
  private int silences;
  private @Nullable Status lastRefusal;

  Retries(Session session, Kind kind, Duration timeout, Context context) {
    this.session = session;
    this.kind = kind;
    this.timeout =
        kind == Kind.READ || kind == Kind.CONTINUATION
            ? session.readTimeout(timeout, context)
            : timeout;
    this.context = context;
  }

  static boolean isTransient(Status status) {
    return switch (status.getCode()) {
      // A server that stops abruptly resets its streams, which reads as CANCELLED.
      case UNAVAILABLE, DEADLINE_EXCEEDED, CANCELLED -> true;
      case UNKNOWN, INTERNAL -> status.getCause() instanceof IOException;
      default -> false;
    };
  }

  /**
   * Returns what the end of a stream means to a call that waited on it. One that has worked is
   * worth reopening whatever ended it, such as a limit on stalled streams: a lasting cause will end
   * the next stream before it works.
   */
  static Status streamEnded(Status status, boolean hadWorked) {
    return status.isOk() || (hadWorked && !isTransient(status))
        ? Status.UNAVAILABLE.withDescription(
            "the server ended the stream: " + PrefixException.describe(status))
        : status;
  }

  /** Returns whether another attempt could change or clarify the outcome. */
  boolean isWorthRetrying(Status status) {
    // An earlier attempt may have been applied, and a server too busy to look has not denied that.
    boolean undecided =
        kind == Kind.WRITE && failures > 0 && status.getCode() == Status.Code.RESOURCE_EXHAUSTED;
    return undecided || isTransient(status);
  }

  /** Returns the min_revision for the next attempt. */
  long minRevision() {
    awaitedRevision = session.revisions.floor();
    return awaitedRevision;
  }

  /** Returns the time for the next attempt: all that is left, unless twice the patience is. */
  long allowance(long elapsed) {
    int nodes = session.nodes;
    // Patience grows but never ends: while a leader is paused, every node is silent for a while,
    // and the attempt that would wait for good might be the one that goes to the paused node.
    long patience =
        switch (kind) {
          case READ ->
              nodes > 1 || silences == 0
                  ? session.patience << Math.min(silences, 10)
                  : Long.MAX_VALUE;
          case WRITE, CONTINUATION ->
              nodes > 1 ? 2 * session.patience * (1 + silences / nodes) : Long.MAX_VALUE;
          case SLOW -> Long.MAX_VALUE;
        };
    long left = timeout.toNanos() - elapsed;
    allowed = patience < left / 2 ? patience : left;
    return allowed;
  }

  /** Notes a transient failure, and returns how long to pause. */
  long backOff(Status status) {
    if (status.getCode() != Status.Code.DEADLINE_EXCEEDED) {
      lastRefusal = status;
      session.hastenReconnect();
    } else {
      // A last attempt that had only a moment says less than the refusals before it.
      lastRefusal = allowed < SECOND ? lastRefusal : null;
      if (silences++ == 0 && awaitedRevision > 0) {
        Threads.BLOCKING.execute(() -> session.lagProbe.run(context));
      }
    }
    long ceiling = Math.min(MAX_BACKOFF, FIRST_BACKOFF << Math.min(failures++, 10));
    return ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling);
  }

  /** Returns how long after its start the call may still begin an attempt. */
  long window() {
    if (isUnreachable()) {
      // More likely a wrong address or certificate than an outage, so say so soon.
      return Math.min(timeout.toNanos(), SECOND);
    }
    return kind == Kind.WRITE ? Math.min(timeout.toNanos(), WRITE_WINDOW) : timeout.toNanos();
  }

  /** Returns the failure of a call whose window has closed. */
  PrefixException exhausted() {
    if (lastRefusal != null) {
      String reason = PrefixException.describe(lastRefusal);
      return new PrefixException.Unavailable(
          isUnreachable()
              ? session.cannotReach(reason)
              : session.servers() + " is unavailable: " + reason,
          lastRefusal.getCause());
    }
    PrefixException behind = session.lagProbe.explain(awaitedRevision);
    if (behind != null) {
      return behind;
    }
    return new PrefixException.DeadlineExceeded(
        "no answer from "
            + session.servers()
            + " within "
            + timeout.toMillis()
            + " ms"
            + (awaitedRevision == 0 ? "" : ", to a read that needs revision " + awaitedRevision),
        null);
  }

  /** A server that says NOT_SERVING has been reached, and is on its way up. */
  private boolean isUnreachable() {
    return lastRefusal != null
        && !session.hasReachedServer()
        && !PrefixException.describe(lastRefusal).contains("NOT_SERVING");
  }
}
