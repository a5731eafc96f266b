package dev.prefixd.client;

import dev.prefixd.client.Retries.Kind;
import java.time.Duration;

/** A call whose attempts can travel on a {@link SharedStream}, which has no deadline for each. */
abstract class StreamedCall<T> extends Call<T> {
  // Published by the stream's map of waiting calls.
  long attemptEndsAt;
  long minRevision;

  StreamedCall(Session session, Kind kind, Duration timeout) {
    super(session, kind, timeout);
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
