package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.ValueCodec;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.FileBlobStore;
import dev.prefixd.server.store.format.LogWriter;
import dev.prefixd.server.store.format.WriteCodec;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Group commit. The writes that arrive during one fsync share the next, and are applied after it.
 *
 * <p>Whenever {@link #lock} is free, the catalog is exactly what the log says, or else {@link
 * #failure} is set and neither changes again.
 */
final class Committer implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
  private static final int GROUP_BYTES = 4 << 20;

  private final LogWriter log;
  private final Catalog catalog;
  private final FileBlobStore blobs;
  private final Workers workers;
  private final Queue<Pending> queue = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean draining = new AtomicBoolean();

  /** Fair, so that a steady stream of writes cannot starve a checkpoint. */
  private final Lock lock = new ReentrantLock(true);

  private volatile IntConsumer onGrowth = bytes -> {};
  private volatile @Nullable Throwable failure;
  private volatile boolean stopped;
  private boolean refusing;

  private record Pending(Write write, CompletableFuture<Outcome> answer) {}

  Committer(LogWriter log, Catalog catalog, FileBlobStore blobs, Workers workers) {
    this.log = log;
    this.catalog = catalog;
    this.blobs = blobs;
    this.workers = workers;
  }

  /** Sets what to call, briefly, with the bytes that each group adds to the log. */
  void onGrowth(IntConsumer listener) {
    onGrowth = listener;
  }

  CompletableFuture<Outcome> submit(Change change, String requestId) {
    Write write = new Write(change, requestId, System.currentTimeMillis());
    Pending pending = new Pending(write, new CompletableFuture<>());
    queue.add(pending);
    if (stopped) {
      refuseQueued();
    } else if (draining.compareAndSet(false, true)) {
      workers.commit(this::drain);
    }
    return pending.answer;
  }

  /** Why no write can succeed any more, or null while they can. */
  @Nullable RejectedException refusal() {
    Throwable cause = failure;
    if (cause != null) {
      return Refusals.untilRestart(cause);
    }
    return stopped ? Refusals.stopping() : null;
  }

  /** The engine calls any disk error UNAVAILABLE. While the log is sound, we know better. */
  RejectedException explain(RejectedException failure) {
    if (refusal() == null && failure.getCause() instanceof IOException disk) {
      return Refusals.notStored(disk);
    }
    return failure;
  }

  private void drain() {
    do {
      while (!queue.isEmpty()) {
        commitGroup();
      }
      draining.set(false);
    } while (!queue.isEmpty() && draining.compareAndSet(false, true));
  }

  private void commitGroup() {
    List<Pending> group = new ArrayList<>();
    lock.lock();
    try {
      List<byte[]> encoded = takeGroup(group);
      RejectedException refusal = refusal();
      if (refusal != null) {
        refuse(group, refusal);
      } else if (!group.isEmpty()) {
        commit(group, encoded);
      }
    } catch (RuntimeException | Error e) {
      fail(group, e);
    } finally {
      lock.unlock();
    }
  }

  private List<byte[]> takeGroup(List<Pending> group) {
    List<byte[]> encoded = new ArrayList<>();
    for (int bytes = 0; bytes < GROUP_BYTES; ) {
      Pending next = queue.poll();
      if (next == null) {
        break;
      }
      group.add(next);
      byte[] write = ValueCodec.toBytes(next.write, WriteCodec::write);
      encoded.add(write);
      bytes += write.length;
    }
    return encoded;
  }

  private void commit(List<Pending> group, List<byte[]> encoded) {
    long firstRevision = log.nextRevision();
    try {
      for (Pending pending : group) {
        log.require(pending.write.change().format());
      }
      onGrowth.accept(log.append(encoded));
    } catch (IOException e) {
      notStored(group, e);
      return;
    }
    // The answers go out together, so that they share a wake-up and a write to the socket.
    List<Runnable> answers = new ArrayList<>(group.size());
    try {
      for (int i = 0; i < group.size(); i++) {
        Pending pending = group.get(i);
        long revision = firstRevision + i;
        try {
          Outcome outcome = catalog.apply(revision, pending.write);
          answers.add(() -> pending.answer.complete(outcome));
        } catch (RejectedException e) {
          answers.add(() -> pending.answer.completeExceptionally(e));
        } catch (IOException | RuntimeException | Error e) {
          cancel(group.subList(i, group.size()), revision, e);
          return;
        }
      }
    } finally {
      answers.forEach(Runnable::run);
    }
    if (refusing) {
      refusing = false;
      LOG.warn("the data folder takes writes again");
    }
  }

  /** Takes back writes that are durable and could not be applied, lest a restart apply them. */
  private void cancel(List<Pending> unapplied, long revision, Throwable cause) {
    try {
      log.cancelFrom(revision);
    } catch (IOException e) {
      fail(unapplied, e);
      return;
    }
    if (cause instanceof IOException disk) {
      notStored(unapplied, disk);
    } else {
      fail(unapplied, cause);
    }
  }

  private void notStored(List<Pending> group, IOException cause) {
    IOException logFailure = log.failure();
    if (logFailure != null) {
      fail(group, logFailure);
      return;
    }
    if (!refusing && !stopped) {
      refusing = true;
      LOG.warn("refusing writes until the disk has room: {}", StoreException.describe(cause));
    }
    blobs.mappings().diskMayBeFull();
    refuse(group, stopped ? Refusals.stopping() : Refusals.notStored(cause));
  }

  /** Answers writes of which the log holds no trace. */
  private void refuse(List<Pending> group, RejectedException reason) {
    for (Pending pending : group) {
      if (pending.write.change() instanceof Change.Load load) {
        BlobStore.Blob blob = load.base().blob();
        if (blob != null) {
          blobs.discard(blob);
        }
      }
      pending.answer.completeExceptionally(reason);
    }
  }

  /** Answers writes that the log may or may not hold. */
  private void fail(List<Pending> group, Throwable cause) {
    RejectedException reason = Refusals.untilRestart(cause);
    if (failure == null) {
      failure = cause;
      LOG.error("{}", reason.getMessage(), cause);
    }
    group.forEach(pending -> pending.answer.completeExceptionally(reason));
  }

  /** Takes a checkpoint that covers every log file but the one that is now being written. */
  Checkpoint cut() throws IOException {
    lock.lock();
    try {
      Throwable cause = failure;
      if (cause != null) {
        throw Refusals.untilRestart(cause);
      }
      log.roll();
      return catalog.checkpoint();
    } catch (IOException e) {
      if (log.failure() != null) {
        fail(List.of(), e);
        throw Refusals.untilRestart(e);
      }
      throw e;
    } finally {
      lock.unlock();
    }
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Refuses every write from now on, but lets the group that is under way finish. */
  void stop() {
    stopped = true;
    refuseQueued();
  }

  private void refuseQueued() {
    for (Pending pending = queue.poll(); pending != null; pending = queue.poll()) {
      refuse(List.of(pending), Refusals.stopping());
    }
  }

  @Override
  public void close() throws IOException {
    lock.lock();
    try {
      log.close();
    } finally {
      lock.unlock();
    }
  }
}
