package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.CheckpointFile;
import dev.prefixd.server.store.format.FileBlobStore;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when to write a checkpoint, writes it, and deletes what it makes needless. */
final class Checkpointer {
  /** How much log a restart may have to replay, unless the checkpoint itself is larger. */
  static final int MIN_LOG_BYTES = 16 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Checkpointer.class);

  /** However often compactions come, their checkpoints take a tenth of the time at most. */
  private static final int REST_FACTOR = 9;

  private static final Duration MIN_REST = Duration.ofMillis(200);
  private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

  private final Folder folder;
  private final FileBlobStore blobs;
  private final Committer committer;
  private final Workers workers;
  private final AtomicBoolean stale = new AtomicBoolean();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final AtomicLong logBytes = new AtomicLong();
  private volatile long maxLogBytes = MIN_LOG_BYTES;
  private volatile Duration rest = MIN_REST;
  private boolean failing;
  private boolean closed;

  Checkpointer(Folder folder, FileBlobStore blobs, Committer committer, Workers workers) {
    this.folder = folder;
    this.blobs = blobs;
    this.committer = committer;
    this.workers = workers;
  }

  /** Asks for a checkpoint before long, because it would let files go. */
  void request() {
    stale.set(true);
    if (scheduled.compareAndSet(false, true)) {
      workers.checkpoint(
          () -> {
            scheduled.set(false);
            writeInBackground();
          },
          rest);
    }
  }

  void logGrew(int bytes) {
    stale.set(true);
    if (logBytes.addAndGet(bytes) > maxLogBytes) {
      logBytes.set(0);
      workers.checkpoint(this::writeInBackground, Duration.ZERO);
    }
  }

  /** Completes when a checkpoint taken after this call is durable. */
  CompletableFuture<Void> demand() {
    return CompletableFuture.runAsync(
        () -> {
          try {
            write();
          } catch (IOException e) {
            request();
            throw Refusals.notStored(e);
          }
        },
        task -> workers.checkpoint(task, Duration.ZERO));
  }

  private synchronized void writeInBackground() {
    if (closed || !stale.get() || committer.hasFailed()) {
      return;
    }
    try {
      write();
    } catch (IOException | RuntimeException | Error e) {
      if (!failing) {
        LOG.warn(
            "cannot write a checkpoint in {} ({}); the log is kept until that succeeds",
            folder.path(),
            StoreException.describe(e));
      }
      failing = true;
      rest = RETRY_DELAY;
      request();
    }
  }

  private synchronized void write() throws IOException {
    if (closed) {
      throw Refusals.stopping();
    }
    long start = System.nanoTime();
    stale.set(false);
    logBytes.set(0);
    List<String> released = blobs.released();
    Checkpoint checkpoint = committer.cut();
    long size = CheckpointFile.write(checkpoint, folder, FileNames.CHECKPOINT);

    blobs.delete(released);
    for (String name : folder.list()) {
      if (FileNames.isLogFile(name) && FileNames.firstRevision(name) <= checkpoint.revision()) {
        folder.delete(name);
      }
    }
    failing = false;
    maxLogBytes = Math.max(MIN_LOG_BYTES, size);
    rest = Duration.ofNanos(System.nanoTime() - start).multipliedBy(REST_FACTOR).plus(MIN_REST);
    LOG.debug("wrote a checkpoint of {} bytes at revision {}", size, checkpoint.revision());
  }

  /** Writes the last checkpoint. If that fails the log is still there, so nothing is lost. */
  synchronized void close() {
    writeInBackground();
    closed = true;
  }
}
