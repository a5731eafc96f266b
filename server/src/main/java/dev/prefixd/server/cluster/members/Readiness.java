package dev.prefixd.server.cluster.members;

import dev.prefixd.server.cluster.disk.NodeFolder;
import dev.prefixd.server.cluster.disk.NodeFolder.Phase;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.ReplicaMachine;
import dev.prefixd.server.cluster.write.Proposer;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Decides whether the node serves reads.
 *
 * <p>It does once it has applied an entry that it proposed itself, and so everything committed
 * before. It stops if it falls far behind, fails, or is removed. Losing the leader does not stop
 * it. A node that restarts and finds no leader serves too, if it has ever caught up: it applies
 * only what it knows was committed, so its data may be old but is never wrong.
 *
 * <p>One thread calls {@link #review}; any may call the rest.
 */
public final class Readiness implements ReplicaMachine.Events {
  private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);

  /** Well above the entries that a leader lets wait, so that a burst trips no healthy node. */
  private static final long FAR_BEHIND = 20_000;

  private static final Duration REPORT_AFTER = Duration.ofSeconds(5);
  public static final String CATCHING_UP = "this node is catching up with the cluster";

  private final Member self;
  private final NodeFolder folder;
  private final RaftNode raft;
  private final Proposer proposer;
  private final Duration serveAloneAfter;

  private volatile boolean serving;
  private volatile boolean caughtUp;
  private volatile boolean fellBehind;
  private volatile boolean removed;
  private volatile @Nullable String failure;
  private volatile @Nullable String joining = "this node is looking for its peers";
  private @Nullable CompletableFuture<?> barrier;
  private @Nullable String reported;
  private RaftNode.@Nullable Leader reportedLeader;
  private long untroubledNanos;

  public Readiness(ClusterConfig config, NodeFolder folder, RaftNode raft, Proposer proposer) {
    this.self = config.self();
    this.folder = folder;
    this.raft = raft;
    this.proposer = proposer;
    this.serveAloneAfter = config.electionTimeout().multipliedBy(8);
  }

  /** Ends recovery, whose time does not count as trouble. Comes before any {@link #review}. */
  public void start() {
    untroubledNanos = System.nanoTime();
  }

  public boolean isServing() {
    return serving;
  }

  /** Whether it serves because it has caught up, and not for want of a leader. */
  public boolean isCaughtUp() {
    return serving && caughtUp;
  }

  /** Why the node no longer follows the log, if it has failed or was removed. */
  public @Nullable String whyStopped() {
    if (failure != null) {
      return "this node has stopped following the cluster: " + failure;
    }
    // Only a member ever serves, so one that has served and is no member was removed.
    if (removed || (!raft.isMember() && (raft.hasLeft() || folder.phase() == Phase.SERVED))) {
      return self.id() + " was removed from the cluster";
    }
    return raft.hasLeft()
        ? "Ratis has closed this node; restart it, with --log-level debug to see why"
        : null;
  }

  /** Why the node serves no reads or takes no writes, if so. */
  public @Nullable String problem() {
    String end = whyStopped();
    if (end != null) {
      return end;
    } else if (joining != null) {
      return joining;
    } else if (!raft.isMember()) {
      return self.id() + " is not a member; make it one with: prefixd cluster add " + self;
    } else if (proposer.refusesWrites()) {
      return Proposer.NO_MAJORITY;
    }
    return serving ? null : CATCHING_UP;
  }

  /** Notes what joining waits for, or null once it is over. */
  public void joining(@Nullable String obstacle) {
    joining = obstacle;
  }

  /**
   * Looks at the node anew.
   *
   * @param applied the replica's position in the log
   */
  public void review(long applied) {
    if (failure != null) {
      serving = false;
      raft.leave();
    } else if (raft.hasLeft() || joining != null || !raft.isMember()) {
      serving = false;
    } else {
      reviewMember(applied);
    }
    report();
  }

  private void reviewMember(long applied) {
    if (fellBehind || (raft.leader() != null && raft.committedAnywhere() - applied > FAR_BEHIND)) {
      fellBehind = false;
      serving = false;
      caughtUp = false;
      barrier = null;
    } else if (caughtUp) {
      serving = true;
    } else if (raft.leader() != null) {
      catchUp();
    } else if (folder.phase() == Phase.SERVED
        && proposer.timeWithoutLeader().compareTo(serveAloneAfter) > 0
        && applied >= raft.committedHere()) {
      serving = true;
    }
  }

  private void catchUp() {
    if (barrier == null || barrier.isCompletedExceptionally()) {
      barrier = proposer.barrier();
    } else if (barrier.isDone()) {
      try {
        if (folder.phase() != Phase.SERVED) {
          folder.record(Phase.SERVED, folder.cluster());
        }
        caughtUp = true;
        serving = true;
      } catch (IOException e) {
        failed(e);
      }
    }
  }

  /** Logs each new leader, and each problem that outlasts a start or an election, once. */
  private void report() {
    RaftNode.Leader leader = raft.leader();
    if (leader != null && !leader.equals(reportedLeader)) {
      LOG.info("{} leads in term {}", leader.member().id(), leader.term());
      reportedLeader = leader;
    }
    String problem = problem();
    if (problem == null) {
      untroubledNanos = System.nanoTime();
      if (reported != null) {
        LOG.warn("{} serves reads and takes writes", self.id());
        reported = null;
      }
    } else if (!Objects.equals(problem, reported)
        && (failure != null
            || removed
            || System.nanoTime() - untroubledNanos > REPORT_AFTER.toNanos())) {
      LOG.atLevel(failure == null ? Level.WARN : Level.ERROR).log("{}", problem);
      reported = problem;
    }
  }

  /** The node is so far behind that the leader is sending it a snapshot. */
  public void receivingSnapshot() {
    fellBehind = true;
  }

  @Override
  public void installedSnapshot() {
    proposer.forgetPending();
  }

  @Override
  public void removed() {
    removed = true;
  }

  @Override
  public synchronized void failed(Throwable cause) {
    if (failure == null) {
      failure = Failures.describe(cause);
      LOG.debug("The cause of the failure", cause);
    }
  }
}
