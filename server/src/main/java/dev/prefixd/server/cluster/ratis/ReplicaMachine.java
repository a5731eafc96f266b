package dev.prefixd.server.cluster.ratis;

import com.google.common.primitives.Longs;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.cluster.disk.LogSync;
import dev.prefixd.server.cluster.disk.SnapshotFolder;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.cluster.replica.Replica;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.proto.RaftProtos.RoleInfoProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupMemberId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Replica} as Ratis's state machine. One lock keeps the replica and its position in the
 * log together. Snapshots are written off that lock and off Ratis's applying thread, so they hold
 * up no write; Ratis's own triggers stay off.
 */
public final class ReplicaMachine extends BaseStateMachine {
  private final Replica replica;
  private final SnapshotFolder snapshots;
  private final LogSync logSync;
  private final Author author;
  private final Events events;
  private final Object lock = new Object();
  private volatile boolean paused;
  private volatile Totals totals = new Totals(0, 0);
  private volatile long offset;
  private volatile long snapshotOffset;
  private volatile boolean stopped;
  private volatile @Nullable Exception failedInstall;

  /** Called on Ratis's threads. */
  public interface Events {
    /** The replica has jumped ahead, past entries whose outcomes it will never know. */
    void installedSnapshot();

    /** The leader has told the node that it is no longer a member. */
    void removed();

    /** The node cannot follow the log any more. */
    void failed(Throwable cause);
  }

  /** What makes this process's proposals. Called on Ratis's threads. */
  public interface Author {
    boolean isOurs(Proposal proposal);

    /** Hears what became of its proposals in an entry. */
    void applied(List<Replica.Result> results);
  }

  /** How much this process has applied. */
  record Totals(long bytes, long loads) {}

  public ReplicaMachine(
      Replica replica, SnapshotFolder snapshots, LogSync logSync, Author author, Events events) {
    this.logSync = logSync;
    this.author = author;
    this.replica = replica;
    this.snapshots = snapshots;
    this.events = events;
  }

  Totals totals() {
    return totals;
  }

  public long position() {
    return getLastAppliedTermIndex().getIndex();
  }

  public NodeInfo.Progress progress() {
    long snapshot = snapshots.position();
    return new NodeInfo.Progress(
        replica.format(), position() + offset, snapshot < 0 ? -1 : snapshot + snapshotOffset);
  }

  /** Whether nothing remains to do here for a {@link Command.Prepare} that got this revision. */
  boolean hasPrepared(long upload, long revision) {
    return progress().applied() >= revision
        && replica.upload(upload).map(open -> open.prepared().isDone()).orElse(true);
  }

  public void loadSnapshot() throws IOException {
    synchronized (lock) {
      TermIndex at = snapshots.loadInto(replica);
      if (at != null) {
        setLastAppliedTermIndex(at);
        offset = replica.offset();
        snapshotOffset = offset;
      }
    }
  }

  /** Makes a checkpoint the state, and the first snapshot, of a cluster that is being founded. */
  public void restoreSeed(Checkpoint seed) throws IOException {
    synchronized (lock) {
      replica.restoreSeed(seed);
      // Not term 0: Ratis counts no vote from a node whose last entry has that.
      setLastAppliedTermIndex(TermIndex.valueOf(1, seed.revision()));
    }
    saveSnapshot();
  }

  /** Saves a snapshot, unless the latest holds everything. */
  void saveSnapshot() throws IOException {
    TermIndex at;
    Replica.Image image;
    long imageOffset;
    synchronized (lock) {
      at = getLastAppliedTermIndex();
      if (stopped || at.getIndex() <= snapshots.position()) {
        return;
      }
      image = replica.image();
      imageOffset = offset;
    }
    snapshots.save(at, image);
    snapshotOffset = imageOffset;
  }

  /**
   * An entry is the leader's time, then proposals. Request ids expire by these times. Those of the
   * senders would jump to and fro, with clocks that differ or proposals that were sent again, and
   * every jump forward would age the ids.
   */
  @Override
  public TransactionContext startTransaction(RaftClientRequest request) {
    ByteString now = ByteString.copyFrom(Longs.toByteArray(System.currentTimeMillis()));
    return TransactionContext.newBuilder()
        .setStateMachine(this)
        .setClientRequest(request)
        .setLogData(now.concat(request.getMessage().getContent()))
        .build();
  }

  @Override
  public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
    synchronized (lock) {
      try {
        if (!stopped) {
          apply(transaction.getLogEntry());
        }
      } catch (IOException | RuntimeException | Error e) {
        // Skipping just this entry would leave the node with other data than its peers.
        stop();
        events.failed(e);
      }
    }
    return CompletableFuture.completedFuture(Message.EMPTY);
  }

  private void apply(LogEntryProto entry) throws IOException {
    ByteString data = entry.getStateMachineLogEntry().getLogData();
    long timeMillis = data.asReadOnlyByteBuffer().getLong();
    List<Proposal> proposals = Proposal.decodeEntry(data.substring(Long.BYTES).toByteArray());
    List<Replica.Result> results =
        replica.apply(entry.getIndex(), timeMillis, proposals, author::isOurs);
    long loads = proposals.stream().filter(p -> p.command() instanceof Command.CommitLoad).count();
    totals = new Totals(totals.bytes() + data.size(), totals.loads() + loads);
    offset = replica.offset();
    updateLastAppliedTermIndex(entry.getTerm(), entry.getIndex());
    author.applied(results);
  }

  /**
   * Applies no more entries and saves no more snapshots; the next start replays the log. Throwing
   * at Ratis would not do: if it is already closing, it waits for ever for the entry that threw.
   */
  public void stop() {
    stopped = true;
  }

  /** Ratis calls this once a snapshot has arrived whole, and reloads only a paused machine. */
  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void reinitialize() throws IOException {
    paused = false;
    synchronized (lock) {
      try {
        loadSnapshot();
      } catch (IOException | RuntimeException e) {
        stop();
        failedInstall = e;
        throw e;
      }
    }
    events.installedSnapshot();
  }

  /** Ratis closes the node itself after a failed install, so that is reported only now. */
  @Override
  public void close() {
    Exception failure = failedInstall;
    if (failure != null) {
      events.failed(failure);
    }
  }

  @Override
  public LifeCycle.State getLifeCycleState() {
    return paused ? LifeCycle.State.PAUSED : LifeCycle.State.RUNNING;
  }

  @Override
  public SnapshotFolder getStateMachineStorage() {
    return snapshots;
  }

  /**
   * Ratis calls this before the node acts in a new term, as its leader or as a follower. A leader
   * that forgot its vote for itself could give another.
   */
  @Override
  public void notifyLeaderChanged(RaftGroupMemberId self, RaftPeerId leader) {
    try {
      logSync.sync();
    } catch (IOException e) {
      events.failed(e);
      throw new UncheckedIOException(e);
    }
  }

  /** Ratis calls this before it syncs entries, and counts them as durable only if it succeeds. */
  @Override
  public CompletableFuture<Void> flush(long position) {
    try {
      logSync.beforeFlush();
      return CompletableFuture.completedFuture(null);
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public CompletableFuture<Void> truncate(long position) {
    logSync.truncationQueued();
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void notifyServerShutdown(RoleInfoProto role, boolean wholeServer) {
    events.removed();
  }

  @Override
  public void notifyLogFailed(Throwable cause, @Nullable LogEntryProto entry) {
    events.failed(cause);
  }
}
