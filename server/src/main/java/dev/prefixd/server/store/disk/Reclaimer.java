package dev.prefixd.server.store.disk;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.model.Daemons;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives the space of deleted files back a step at a time. Left to itself, the system frees a whole
 * file when its last name, handle and mapping are gone, and an fsync of the log waits for all of
 * that. So we keep a handle, and cut the file shorter and shorter before we close it.
 *
 * <p>It also rests between steps, unless the space may soon be needed. A virtual machine hands the
 * file's cached pages back to its host, and its disk may stall for as long as that takes.
 *
 * <p>Reading a mapping past the end of its file is fatal, so a file is cut only once the collector
 * has found every mapping of it unreachable. Files are known by their identity and not by name,
 * since a snapshot gives them a second one.
 */
final class Reclaimer {
  static final long STEP_BYTES = 4 << 20;

  /** A smaller file is not worth a handle. */
  static final long MIN_BYTES = 128 << 10;

  /** Each file costs a handle, so any beyond these are left to the system. */
  static final int MAX_FILES = 2048;

  /** There is no hurry while the disk has so many times the space free that is yet to be freed. */
  private static final int AMPLE_ROOM = 8;

  private static final long BYTES_PER_SECOND = 8 << 20;

  /** One for the process, because a view may outlive the server that mapped its file. */
  static final Reclaimer SHARED =
      new Reclaimer(
          Executors.newSingleThreadExecutor(Daemons.named("reclaim")),
          Uninterruptibles::sleepUninterruptibly);

  private static final Logger LOG = LoggerFactory.getLogger(Reclaimer.class);

  private final Executor background;
  private final Consumer<Duration> rest;

  /** What is left of the files that nothing reads any more. */
  private final AtomicLong waitingBytes = new AtomicLong();

  /** The handles that it holds. */
  private final AtomicInteger files = new AtomicInteger();

  /** Guarded by this. */
  private final Map<Object, MappedFile> mapped = new HashMap<>();

  private static final class MappedFile {
    int mappings;
    @Nullable Deleted deleted;
  }

  /** A file that has no name any more, and a way to ask for its disk's free space. */
  record Deleted(Folder.Handle handle, long size, LongSupplier freeBytes) {}

  Reclaimer(Executor background, Consumer<Duration> rest) {
    this.background = background;
    this.rest = rest;
  }

  /** Keeps a file whole for as long as this mapping of it is reachable. */
  synchronized void keepWhile(Object identity, ByteBuffer mapping) {
    MappedFile file = mapped.computeIfAbsent(identity, key -> new MappedFile());
    file.mappings++;
    Mappings.CLEANER.register(mapping, () -> unmapped(identity, file));
  }

  /** Whether a file of this size should be handed over when it is deleted. */
  boolean wants(long size) {
    return size >= MIN_BYTES && files.get() < MAX_FILES;
  }

  /** Takes over a file's handle. */
  synchronized void free(Object identity, Deleted deleted) {
    files.incrementAndGet();
    MappedFile file = mapped.get(identity);
    if (file == null) {
      enqueue(deleted);
    } else {
      file.deleted = deleted;
    }
  }

  private synchronized void unmapped(Object identity, MappedFile file) {
    if (--file.mappings == 0) {
      mapped.remove(identity);
      if (file.deleted != null) {
        enqueue(file.deleted);
      }
    }
  }

  private void enqueue(Deleted deleted) {
    waitingBytes.addAndGet(deleted.size);
    background.execute(() -> shrink(deleted));
  }

  private void shrink(Deleted deleted) {
    long size = deleted.size;
    try (Folder.Handle file = deleted.handle) {
      while (size > 0) {
        long step = Math.min(size, STEP_BYTES);
        file.truncate(size - step);
        // Else a file system with a journal would gather the steps into one commit.
        file.sync();
        size -= step;
        if (waitingBytes.addAndGet(-step) < deleted.freeBytes.getAsLong() / AMPLE_ROOM) {
          rest.accept(Duration.ofSeconds(step).dividedBy(BYTES_PER_SECOND));
        }
      }
    } catch (IOException e) {
      LOG.debug("cannot free a deleted file in steps, so it is freed at once", e);
    } finally {
      waitingBytes.addAndGet(-size);
      files.decrementAndGet();
    }
  }
}
