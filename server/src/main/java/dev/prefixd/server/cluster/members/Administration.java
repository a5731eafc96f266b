package dev.prefixd.server.cluster.members;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Membership;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.Reconfigurer;
import dev.prefixd.server.cluster.write.FormatGate;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** What operators ask of a cluster, with the checks that keep them from stopping it by mistake. */
public final class Administration implements Membership {
  private static final Duration LONGEST_COPY = Duration.ofDays(1);

  private final ClusterConfig config;
  private final Catalog catalog;
  private final RaftNode raft;
  private final Readiness readiness;
  private final PeerLink.Dialer dialer;
  private final Reconfigurer reconfigurer;
  private final FormatGate formats;
  private final Executor background;

  public Administration(
      ClusterConfig config,
      Catalog catalog,
      RaftNode raft,
      Readiness readiness,
      PeerLink.Dialer dialer,
      FormatGate formats,
      Executor background) {
    this.formats = formats;
    this.config = config;
    this.catalog = catalog;
    this.raft = raft;
    this.readiness = readiness;
    this.dialer = dialer;
    this.reconfigurer = new Reconfigurer(dialer);
    this.background = background;
  }

  @Override
  public Status status() {
    List<MemberStatus> members = survey(raft.members());
    RaftNode.Leader leader = raft.leader();
    return new Status(
        config.self().id(),
        leader == null ? null : leader.member().id(),
        raft.term(),
        catalog.revision(),
        readiness.isServing(),
        readiness.problem(),
        members,
        formats.current());
  }

  private List<MemberStatus> survey(List<Member> members) {
    List<CompletableFuture<MemberStatus>> answers =
        members.stream()
            .map(member -> CompletableFuture.supplyAsync(() -> statusOf(member), background))
            .toList();
    return answers.stream().map(Failures::await).toList();
  }

  private MemberStatus statusOf(Member member) {
    try {
      PeerLink.Report report = dialer.ask(member);
      if (report != null && report.self().equals(member)) {
        // Ratis counts entries. Those are the positions only in format 1, as in the first release.
        NodeInfo info = dialer.describe(member);
        return new MemberStatus(
            member,
            report.leads() ? State.LEADER : State.FOLLOWER,
            Math.max(0, info == null ? report.applied() : info.progress().applied()),
            Math.max(0, info == null ? report.snapshot() : info.progress().snapshot()));
      }
    } catch (IOException e) {
      // The state says all that the caller needs.
    }
    return new MemberStatus(member, State.UNREACHABLE, 0, 0);
  }

  @Override
  public void add(Member member) {
    if (config.security() instanceof ClusterConfig.Plaintext plaintext
        && !plaintext.permitted().test(member)) {
      throw refusal(
          member + " is beyond loopback, which needs mutual TLS (--peer-ca) or --insecure");
    }
    PeerLink.Report leader = leader();
    for (Member other : leader.members()) {
      if (other.equals(member)) {
        return;
      } else if (other.id().equals(member.id()) || other.address().equals(member.address())) {
        throw new RejectedException(
            Reason.ALREADY_EXISTS, other + " is a member; remove it first to replace it");
      }
    }
    checkIsWaiting(member, leader);
    formats.checkNewMember(member, leader.self());
    reconfigurer.include(leader, member, LONGEST_COPY);
  }

  private void checkIsWaiting(Member member, PeerLink.Report leader) {
    PeerLink.Report report = null;
    String problem = "has not found this cluster; its --peers must name a member";
    // The node may have been started a moment ago.
    long deadline = System.nanoTime() + config.electionTimeout().multipliedBy(4).toNanos();
    while (report == null && System.nanoTime() - deadline < 0) {
      try {
        report = dialer.ask(member);
      } catch (IOException e) {
        problem = "cannot be reached (" + Failures.describe(e) + "); start it first";
      }
      Failures.sleep(Duration.ofMillis(report == null ? 200 : 0));
    }
    if (report == null) {
      throw refusal(member + " " + problem);
    } else if (!report.cluster().equals(leader.cluster())) {
      throw refusal(
          "the node at "
              + member.address()
              + " belongs to another cluster; a node to add must start with an empty data"
              + " folder, after this cluster is founded");
    } else if (!report.self().equals(member)) {
      throw refusal("the node at " + member.address() + " calls itself " + report.self());
    }
  }

  @Override
  public void remove(String id) {
    PeerLink.Report leader = leader();
    Member member = named(id, leader.members());
    List<Member> remaining = Reconfigurer.without(leader, member);
    if (remaining.isEmpty()) {
      throw refusal(id + " is the only member");
    }
    List<MemberStatus> running =
        survey(remaining).stream().filter(other -> other.state() != State.UNREACHABLE).toList();
    if (running.size() * 2 <= remaining.size()) {
      throw refusal(
          "without %s only %d of %d members could be reached, which is no majority"
              .formatted(id, running.size(), remaining.size()));
    }
    if (member.equals(leader.self())) {
      // A leader that is removed just stops, and writes would wait for an election.
      Member successor =
          running.stream()
              .max(Comparator.comparing(MemberStatus::appliedPosition))
              .orElseThrow()
              .member();
      reconfigurer.handOver(leader, successor);
      excludeOnceLed(successor, member);
    } else {
      reconfigurer.exclude(leader, member);
    }
  }

  /** A new leader refuses changes until it has committed an entry of its own. */
  private void excludeOnceLed(Member successor, Member member) {
    for (int attemptsLeft = 20; ; attemptsLeft--) {
      try {
        reconfigurer.exclude(reconfigurer.leader(List.of(successor)), member);
        return;
      } catch (RejectedException e) {
        if (attemptsLeft == 0) {
          throw e;
        }
        Failures.sleep(config.electionTimeout().dividedBy(4));
      }
    }
  }

  private static Member named(String id, List<Member> members) {
    for (Member member : members) {
      if (member.id().equals(id)) {
        return member;
      }
    }
    List<String> ids = members.stream().map(Member::id).toList();
    throw new RejectedException(
        Reason.NOT_FOUND, "no such member; the members are " + String.join(", ", ids));
  }

  private PeerLink.Report leader() {
    List<Member> nodes = new ArrayList<>();
    RaftNode.Leader known = raft.leader();
    if (known != null) {
      nodes.add(known.member());
    }
    nodes.addAll(raft.members());
    nodes.addAll(config.peers());
    return reconfigurer.leader(nodes);
  }

  private static RejectedException refusal(String message) {
    return new RejectedException(Reason.FAILED_PRECONDITION, message);
  }
}
