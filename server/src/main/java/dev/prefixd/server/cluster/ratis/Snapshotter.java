package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.disk.LogSync;
import dev.prefixd.server.cluster.node.ClusterExecutors;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.store.format.FileBlobStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the log and the disk bounded. One thread takes the snapshots and deletes released files, so
 * no file goes between the moment a snapshot names it and the moment it links it.
 */
public final class Snapshotter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Snapshotter.class);
  private static final Duration PERIOD = Duration.ofMillis(250);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(10);

  /** How many times the usual length the log may reach for the sake of a node that catches up. */
  private static final int MAX_DEFERRAL = 8;

  /** The log is dropped in so many steps, since appends wait while its files are deleted. */
  private static final int DROP_STEPS = 32;

  private final ReplicaMachine machine;
  private final RaftNode raft;
  private final FileBlobStore blobs;
  private final LogSync logSync;
  private final Interval interval;
  private final ScheduledExecutorService thread = ClusterExecutors.single("snapshots");
  private ReplicaMachine.Totals saved = new ReplicaMachine.Totals(0, 0);

  /** The positions through which the log is yet to be dropped, one in each period. */
  private final Queue<Long> drops = new ArrayDeque<>();

  private long lastDrop = -1;

  /** A snapshot is due after this many entries, or entries of this many bytes. */
  public record Interval(long entries, long bytes) {
    /** Ratis keeps a record on the heap for every entry of its log, so a small heap gets fewer. */
    public static final Interval DEFAULT =
        new Interval(Math.min(100_000, Runtime.getRuntime().maxMemory() / 8192), 64 << 20);
  }

  public Snapshotter(
      ReplicaMachine machine,
      RaftNode raft,
      FileBlobStore blobs,
      LogSync logSync,
      Interval interval) {
    this.logSync = logSync;
    this.machine = machine;
    this.raft = raft;
    this.blobs = blobs;
    this.interval = interval;
  }

  public void start() {
    Daemons.repeat(thread, PERIOD, this::runOnce);
  }

  /** Takes a snapshot now, and drops the log that it covers unless a running node needs that. */
  public CompletableFuture<Void> snapshotNow() {
    return CompletableFuture.runAsync(
        () -> {
          try {
            save();
          } catch (IOException e) {
            throw new CompletionException(
                Failures.unavailable("cannot write a snapshot: " + Failures.describe(e)));
          }
          raft.dropLogThrough(Math.min(snapshotPosition(), raft.heldByRunningFollowers()));
        },
        thread);
  }

  private void runOnce() {
    if (!raft.hasEntered()) {
      return;
    }
    blobs.delete(blobs.released());
    if (!drops.isEmpty()) {
      raft.dropLogThrough(drops.remove());
    }
    long previous = snapshotPosition();
    if (!isDue(previous)) {
      return;
    }
    try {
      save();
      // One interval of log stays, so that a node that was briefly away needs no snapshot.
      planDrops(previous);
    } catch (IOException e) {
      if (!thread.isShutdown()) {
        LOG.warn("Cannot write a snapshot, so the log keeps growing: {}", Failures.describe(e));
        Failures.sleep(PAUSE_AFTER_FAILURE);
      }
    }
  }

  /** What is left of an earlier plan is dropped at once, so that the log stays bounded. */
  private void planDrops(long through) {
    drops.clear();
    raft.dropLogThrough(lastDrop);
    for (int step = 1; step <= DROP_STEPS; step++) {
      drops.add(lastDrop + (through - lastDrop) * step / DROP_STEPS);
    }
    lastDrop = through;
  }

  private boolean isDue(long previous) {
    ReplicaMachine.Totals now = machine.totals();
    long intervals =
        Math.max(
            (machine.position() - previous) / interval.entries(),
            (now.bytes() - saved.bytes()) / interval.bytes());
    // A new snapshot deletes the one that a follower may be receiving, and the log that follows it.
    if (raft.heldByRunningFollowers() < previous) {
      return intervals >= MAX_DEFERRAL;
    }
    // Without a snapshot after a Load, a restart would sort it again.
    return intervals >= 1 || now.loads() > saved.loads();
  }

  private void save() throws IOException {
    ReplicaMachine.Totals before = machine.totals();
    machine.saveSnapshot();
    // The log that is dropped next may hold the only durable list of members.
    logSync.sync();
    saved = before;
    blobs.delete(blobs.released());
  }

  private long snapshotPosition() {
    return machine.getStateMachineStorage().position();
  }

  @Override
  public void close() {
    ClusterExecutors.stop(thread);
  }
}
