package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.LongFunction;

/** A call whose attempts can travel on a {@link SharedStream}, which has no deadline for each. */
abstract class StreamedCall<Q extends MessageLite, R, T> extends UnaryCall<Q, R, T> {
  // Published by the stream's map of waiting calls.
  long attemptEndsAt;
  long minRevision;

  StreamedCall(
      Session session,
      Duration timeout,
      Method<Q, R> method,
      LongFunction<Q> request,
      Function<R, T> answer) {
    super(session, timeout, method, request, answer);
  }

  /**
   * A node that keeps answering others is busy, not silent, and asking again would only add to its
   * work. So the attempt then gets all the time there is, unless its revision has been given up.
   */
  final boolean isOverdue(long now, long streamLastHeardAt) {
    return now - attemptEndsAt >= 0
        && (now - streamLastHeardAt >= session.patience
            || isOutOfTime(now)
            || session.revisions.floor() < minRevision);
  }
}
