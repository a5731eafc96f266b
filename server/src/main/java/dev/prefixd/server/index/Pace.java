package dev.prefixd.server.index;

import java.time.Duration;

/**
 * Slows the writers of an index to a rate that an edit can catch up with. A write can be far
 * quicker to apply than to carry over, as when the edit makes a word index of a plain one.
 * Unchecked, each round of catching up would then be longer than the last, and writers would wait
 * for all of the final one. Times are in nanoseconds. Thread-safe.
 */
final class Pace {
  /** Each round should leave this many times fewer writes than it took on. */
  private static final int GAIN = 4;

  private static final long MAX_PAUSE = Duration.ofMillis(500).toNanos();

  /** A shorter pause is not worth a timer, and is left to add up. */
  private static final long MIN_PAUSE = Duration.ofMillis(2).toNanos();

  private long perEntry;
  private long maxPause;
  private long owed;
  private long owedAt;

  /** Sets the pace by a round that took so long for so many entries. */
  synchronized void set(long entries, long took) {
    perEntry = GAIN * took / Math.max(1, entries);
    maxPause = Math.min(MAX_PAUSE, took);
  }

  synchronized void lift() {
    set(0, 0);
  }

  /** Notes a write, and returns how long the next should wait; mostly 0. */
  synchronized long pauseAfter(long entries, long now) {
    long left = owed == 0 ? 0 : Math.max(0, owed - (now - owedAt));
    owed = Math.min(maxPause, left + entries * Math.min(perEntry, maxPause));
    owedAt = now;
    return owed < MIN_PAUSE ? 0 : owed;
  }
}
