package dev.prefixd.server.rpc.metrics;

import dev.prefixd.server.rpc.backend.QueryObserver;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Logs the queries that took too long. On an overloaded server that is all of them, so it logs a
 * few each second and counts the rest. Users' text goes into key-value pairs, which the layout
 * escapes.
 */
public final class SlowQueries implements QueryObserver {
  private static final Logger logger = LoggerFactory.getLogger(SlowQueries.class);
  private static final int LINES_PER_SECOND = 10;
  private static final int MAX_CODE_POINTS = 100;

  private final long thresholdNanos;
  private final LongSupplier nanoClock;
  private long secondStart;
  private int linesThisSecond;
  private long unlogged;

  public SlowQueries(Duration threshold) {
    this(threshold, System::nanoTime);
  }

  SlowQueries(Duration threshold, LongSupplier nanoClock) {
    this.thresholdNanos = threshold.toNanos();
    this.nanoClock = nanoClock;
    this.secondStart = nanoClock.getAsLong();
  }

  @Override
  public void queried(String method, String index, String text, Status.Code code, long nanos) {
    if (nanos < thresholdNanos) {
      return;
    }
    long skipped = claimLine();
    if (skipped < 0) {
      return;
    }
    LoggingEventBuilder line =
        logger
            .atWarn()
            .addKeyValue("method", method)
            .addKeyValue("index", index.isEmpty() ? "default" : shorten(index))
            .addKeyValue("text", shorten(text))
            .addKeyValue("code", code)
            .addKeyValue("millis", TimeUnit.NANOSECONDS.toMillis(nanos));
    (skipped == 0 ? line : line.addKeyValue("unlogged", skipped)).log("slow query");
  }

  /** Returns how many went unlogged since the last line, or -1 if this one must too. */
  private synchronized long claimLine() {
    long now = nanoClock.getAsLong();
    if (now - secondStart >= TimeUnit.SECONDS.toNanos(1)) {
      secondStart = now;
      linesThisSecond = 0;
    }
    if (linesThisSecond == LINES_PER_SECOND) {
      unlogged++;
      return -1;
    }
    linesThisSecond++;
    long skipped = unlogged;
    unlogged = 0;
    return skipped;
  }

  private static String shorten(String text) {
    return text.codePointCount(0, text.length()) <= MAX_CODE_POINTS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_CODE_POINTS)) + "...";
  }
}
