package dev.prefixd.server.store;

import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Bounds the files that are deleted but still mapped, and so still take up disk and address space.
 *
 * <p>Only the garbage collector may unmap, because only it knows that no view reads a file any
 * more. It does not feel that pressure, so past a bound we ask it to run, as the JDK does for
 * direct buffers.
 */
final class Mappings {
  static final int MAX_FILES = 1024;

  private static final long MAX_BYTES = 1L << 30;
  private static final long FIRST_DELAY_MILLIS = 500;
  private static final long MAX_DELAY_MILLIS = 60_000;
  private static final Cleaner CLEANER = Cleaner.create();

  private final LongSupplier freeBytes;
  private int lingeringFiles;
  private long lingeringBytes;
  private long unmappedFiles;
  private boolean watching;

  Mappings(LongSupplier freeBytes) {
    this.freeBytes = freeBytes;
  }

  /** The mappings of one file. It holds no reference to them. */
  final class Mapped {
    private final long fileBytes;
    private int buffers;
    private boolean deleted;

    Mapped(long fileBytes) {
      this.fileBytes = fileBytes;
    }

    ByteBuffer watch(ByteBuffer buffer) {
      synchronized (Mappings.this) {
        buffers++;
      }
      CLEANER.register(buffer, this::unmapped);
      return buffer;
    }

    void deleted() {
      synchronized (Mappings.this) {
        if (!deleted && buffers > 0) {
          lingeringFiles++;
          lingeringBytes += fileBytes;
          if (!watching) {
            watching = true;
            checkAfter(FIRST_DELAY_MILLIS);
          }
        }
        deleted = true;
      }
    }

    private void unmapped() {
      synchronized (Mappings.this) {
        if (--buffers == 0 && deleted) {
          lingeringFiles--;
          lingeringBytes -= fileBytes;
          unmappedFiles++;
        }
      }
    }
  }

  synchronized int lingeringFiles() {
    return lingeringFiles;
  }

  /** Never at once: whoever deletes a file usually still has it in hand. */
  private void checkAfter(long millis) {
    long unmappedBefore = unmappedFiles;
    CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS)
        .execute(() -> check(millis, unmappedBefore));
  }

  private void check(long waitedMillis, long unmappedBefore) {
    long free = freeBytes.getAsLong();
    synchronized (this) {
      watching = lingeringFiles > MAX_FILES || lingeringBytes > Math.min(MAX_BYTES, free);
      if (!watching) {
        return;
      }
      // Slow readers may hold the files for long, and collecting again and again would not help.
      boolean helped = unmappedFiles > unmappedBefore;
      checkAfter(helped ? FIRST_DELAY_MILLIS : Math.min(2 * waitedMillis, MAX_DELAY_MILLIS));
    }
    System.gc();
  }

  /** Looks again at the bound, which falls as the disk fills. */
  synchronized void diskMayBeFull() {
    if (!watching && lingeringFiles > 0) {
      watching = true;
      checkAfter(FIRST_DELAY_MILLIS);
    }
  }
}
