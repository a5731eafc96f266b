package dev.prefixd.server.cluster.write;

import java.time.Duration;

/**
 * Notices that this process has been frozen for long. The writes that it held, and those that wait
 * in its sockets, have been repeated on other nodes since. Once their request ids have expired they
 * would be applied a second time, so they must be dropped. Not thread-safe.
 */
final class PauseDetector {
  /** Well within the minute for which a request id is remembered. */
  private static final Duration LONG_PAUSE = Duration.ofSeconds(30);

  /** For the transport to read what arrived during the pause. */
  private static final Duration DRAINING = Duration.ofSeconds(3);

  private long lastAsked;
  private long drainedAt;

  PauseDetector(long nowNanos) {
    lastAsked = nowNanos;
    drainedAt = nowNanos;
  }

  /** Whether a long pause has only just ended. Must be asked often, since silence is the sign. */
  boolean hasJustWoken(long nowNanos) {
    if (nowNanos - lastAsked > LONG_PAUSE.toNanos()) {
      drainedAt = nowNanos + DRAINING.toNanos();
    }
    lastAsked = nowNanos;
    return nowNanos - drainedAt < 0;
  }
}
