package dev.prefixd.server.store.disk;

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
public final class Mappings {
  static final int MAX_FILES = 1024;
  static final Cleaner CLEANER = Cleaner.create();

  private static final long MAX_BYTES = 1L << 30;
  private static final long FIRST_DELAY_MILLIS = 500;
  private static final long MAX_DELAY_MILLIS = 60_000;

  private final LongSupplier freeBytes;
  private int lingeringFiles;
  private long lingeringBytes;
  private long delayMillis = FIRST_DELAY_MILLIS;
  private boolean roomWanted;
  private boolean scheduled;

  public Mappings(LongSupplier freeBytes) {
    this.freeBytes = freeBytes;
  }

  /** The mappings of one file. It holds no reference to them. */
  public final class Mapped {
    private final long fileBytes;
    private int buffers;
    private boolean deleted;

    public Mapped(long fileBytes) {
      this.fileBytes = fileBytes;
    }

    public ByteBuffer watch(ByteBuffer buffer) {
      synchronized (Mappings.this) {
        buffers++;
      }
      CLEANER.register(buffer, this::unmapped);
      return buffer;
    }

    public void deleted() {
      synchronized (Mappings.this) {
        if (!deleted && buffers > 0) {
          lingeringFiles++;
          lingeringBytes += fileBytes;
          checkSoon();
        }
        deleted = true;
      }
    }

    private void unmapped() {
      synchronized (Mappings.this) {
        if (--buffers == 0 && deleted) {
          lingeringFiles--;
          lingeringBytes -= fileBytes;
          delayMillis = FIRST_DELAY_MILLIS;
        }
      }
    }
  }

  synchronized int lingeringFiles() {
    return lingeringFiles;
  }

  /** Says that a write has failed, perhaps for want of the room that deleted files still take. */
  public synchronized void diskMayBeFull() {
    roomWanted = true;
    checkSoon();
  }

  /** Never at once: whoever deletes a file usually still has it in hand. */
  private void checkSoon() {
    if (!scheduled) {
      scheduled = true;
      CompletableFuture.delayedExecutor(delayMillis, TimeUnit.MILLISECONDS).execute(this::check);
    }
  }

  private void check() {
    long free = freeBytes.getAsLong();
    synchronized (this) {
      long maxBytes = roomWanted ? 0 : Math.min(MAX_BYTES, free);
      scheduled = false;
      roomWanted = false;
      if (lingeringFiles <= MAX_FILES && lingeringBytes <= maxBytes) {
        return;
      }
      // Slow readers may hold the files for long, and collecting again and again would not help.
      delayMillis = Math.min(2 * delayMillis, MAX_DELAY_MILLIS);
      checkSoon();
    }
    System.gc();
  }
}
