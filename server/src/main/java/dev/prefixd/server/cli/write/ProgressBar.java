package dev.prefixd.server.cli.write;

import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.files.rows.ReadReport;
import java.util.concurrent.TimeUnit;

/** An import's progress bar, on standard error and only if that is a terminal. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 24;
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Console console;
  private final boolean shown;
  private final long totalBytes;
  private long nextDraw = System.nanoTime();

  /** A total of 0 is unknown, as a pipe's is. */
  ProgressBar(Console console, long totalBytes) {
    this.console = console;
    this.shown = console.canShowStatus();
    this.totalBytes = totalBytes;
  }

  void read(long rows, long bytes) {
    if (shown && System.nanoTime() - nextDraw >= 0) {
      nextDraw = System.nanoTime() + REDRAW_NANOS;
      console.status(bar(bytes) + ReadReport.count(rows, "row", "rows"));
    }
  }

  /** Every row is sent, and the server is building the index. */
  void finishing(long rows) {
    if (shown) {
      console.status(bar(totalBytes) + ReadReport.count(rows, "row", "rows") + ", indexing");
    }
  }

  @Override
  public void close() {
    console.clearStatus();
  }

  private String bar(long bytes) {
    if (totalBytes == 0) {
      return "";
    }
    double done = Math.min(1, (double) bytes / totalBytes);
    int filled = (int) (done * WIDTH);
    return "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (done * 100) + "% ";
  }
}
