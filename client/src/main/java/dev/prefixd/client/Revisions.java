package dev.prefixd.client;

import java.util.concurrent.atomic.AtomicLong;

/** The newest revision that a client has seen, which its reads ask the server to have reached. */
final class Revisions {
  private final AtomicLong newest = new AtomicLong();
  private final boolean tracking;

  Revisions(boolean tracking) {
    this.tracking = tracking;
  }

  long newest() {
    return newest.get();
  }

  /** Returns the min_revision for a read. */
  long floor() {
    return tracking ? newest.get() : 0;
  }

  void saw(long revision) {
    if (revision > newest.get()) {
      newest.accumulateAndGet(revision, Math::max);
    }
  }

  /**
   * Notes a write's revision. A write lands at the head of the history, so one that lands below
   * what was seen before it was sent proves that the history has started over.
   */
  void wrote(long revision, long newestWhenSent) {
    boolean startedOver = revision < newestWhenSent;
    // The second test spares a revision that a concurrent write has set in the new history.
    newest.updateAndGet(
        now -> startedOver && now >= newestWhenSent ? revision : Math.max(now, revision));
  }

  void reset() {
    newest.set(0);
  }
}
