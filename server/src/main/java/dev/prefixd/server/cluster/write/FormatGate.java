package dev.prefixd.server.cluster.write;

import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.Reconfigurer;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps out of the log whatever a member cannot read, so that nodes can be upgraded one at a time.
 *
 * <p>A log begins in format 1. Once every member has said that it reads a newer format, one entry
 * raises the log to that, for good. The methods block, and fail with {@link RejectedException}.
 */
public final class FormatGate {
  private static final Logger LOG = LoggerFactory.getLogger(FormatGate.class);
  private static final int MAX_ELECTIONS = 5;

  private final Member self;
  private final RaftNode raft;
  private final Replica replica;
  private final Proposer proposer;
  private final PeerLink.Dialer dialer;
  private @Nullable String reported;

  public FormatGate(
      Member self, RaftNode raft, Replica replica, Proposer proposer, PeerLink.Dialer dialer) {
    this.self = self;
    this.raft = raft;
    this.replica = replica;
    this.proposer = proposer;
    this.dialer = dialer;
  }

  /** The format that the log is known to have reached. Never blocks. */
  public int current() {
    return replica.format();
  }

  /** Whether the log is known to have reached a format. Never blocks. */
  public boolean allows(int format) {
    return replica.format() >= format;
  }

  /** Returns once the log has reached a format, and else names the member that is in the way. */
  public void require(int format) {
    if (allows(format)) {
      return;
    }
    // The log may have reached it, and this node not yet.
    Failures.await(proposer.barrier());
    if (allows(format)) {
      return;
    }
    for (Member member : replicasAfterElections()) {
      String obstacle = obstacle(member, format);
      if (obstacle != null) {
        throw refusal("this needs every member of the cluster to be upgraded, and " + obstacle);
      }
    }
    Failures.await(proposer.submit(new Command.RaiseFormat(format)));
  }

  /** On the leader, raises the log as far as every member reads. One thread calls this. */
  public void raiseIfPossible() {
    if (allows(Proposal.NEWEST_FORMAT) || !raft.leads()) {
      return;
    }
    try {
      for (int next = current() + 1; next <= Proposal.NEWEST_FORMAT; next++) {
        require(next);
        LOG.info("Every member reads format {}, and the log now uses it", next);
      }
    } catch (RejectedException notYet) {
      String reason = String.valueOf(notYet.getMessage());
      if (!reason.equals(reported)) {
        LOG.info("The log stays in format {}: {}", replica.format(), reason);
        reported = reason;
      }
    }
  }

  /** Refuses a node that could not read this node's log. */
  public void checkNewMember(Member member) {
    checkNewMember(member, replica.format());
  }

  /** Refuses a node that could not read the log of the leader, which this node may lag behind. */
  public void checkNewMember(Member member, Member leader) {
    try {
      NodeInfo info = leader.equals(self) ? null : dialer.describe(leader);
      checkNewMember(member, info == null ? replica.format() : info.progress().format());
    } catch (IOException e) {
      throw Failures.unavailable("cannot reach " + leader + " (" + Failures.describe(e) + ")");
    }
  }

  private void checkNewMember(Member member, int format) {
    String obstacle = format > 1 ? obstacle(member, format) : null;
    if (obstacle != null) {
      throw refusal("the cluster's log is in format " + format + ", and " + obstacle);
    }
  }

  /** Waits an election out, as any write does. The barrier fails if no leader comes of it. */
  private Set<Member> replicasAfterElections() {
    for (int elections = 0; ; elections++) {
      try {
        return replicas();
      } catch (RejectedException e) {
        if (e.reason() != Reason.UNAVAILABLE || elections == MAX_ELECTIONS) {
          throw e;
        }
        Failures.await(proposer.barrier());
      }
    }
  }

  /** The members, and any node that the leader is about to add. */
  private Set<Member> replicas() {
    Set<Member> replicas = new TreeSet<>(raft.members());
    RaftNode.Leader leader = raft.leader();
    if (leader == null) {
      throw Failures.unavailable(Proposer.NO_MAJORITY);
    } else if (leader.member().equals(self)) {
      raft.followers().forEach(follower -> replicas.add(follower.member()));
    } else {
      replicas.addAll(new Reconfigurer(dialer).leader(raft.members()).followers());
    }
    replicas.remove(self);
    return replicas;
  }

  private @Nullable String obstacle(Member member, int format) {
    try {
      NodeInfo info = dialer.describe(member);
      return info != null && info.readableFormat() >= format
          ? null
          : member + " runs an older prefixd; upgrade it first";
    } catch (IOException e) {
      return "%s has not said which prefixd it runs (%s)".formatted(member, Failures.describe(e));
    }
  }

  private static RejectedException refusal(String message) {
    return new RejectedException(Reason.FAILED_PRECONDITION, message);
  }
}
