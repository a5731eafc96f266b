package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.ratis.protocol.exceptions.ReconfigurationInProgressException;
import org.apache.ratis.protocol.exceptions.SetConfigurationException;

/**
 * Has the leader change the members, one at a time. The methods block, and fail with {@link
 * RejectedException}. They return once the change is committed, even if it is no change.
 */
public final class Reconfigurer {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  private final PeerLink.Dialer dialer;

  public Reconfigurer(PeerLink.Dialer dialer) {
    this.dialer = dialer;
  }

  /** Finds the leader by asking some nodes in turn, and returns its own report. */
  public PeerLink.Report leader(List<Member> nodes) {
    Deque<Member> toAsk = new ArrayDeque<>(nodes);
    Set<Member> asked = new HashSet<>();
    String lastFailure = "";
    while (!toAsk.isEmpty()) {
      Member node = toAsk.remove();
      try {
        PeerLink.Report report = asked.add(node) ? dialer.ask(node) : null;
        if (report != null && report.leads()) {
          return report;
        } else if (report != null && report.leader() != null) {
          toAsk.addFirst(report.leader());
        }
      } catch (IOException e) {
        lastFailure = " (" + node + ": " + Failures.describe(e) + ")";
      }
    }
    throw Failures.unavailable(
        "found no leader: a majority of the cluster is down or cannot be reached" + lastFailure);
  }

  /** The leader copies the data to the node before it gives it a vote. */
  public void include(PeerLink.Report leader, Member member, Duration timeout) {
    List<Member> members = without(leader, member);
    members.add(member);
    reconfigure(leader, members, timeout);
  }

  public void exclude(PeerLink.Report leader, Member member) {
    reconfigure(leader, without(leader, member), TIMEOUT);
  }

  public static List<Member> without(PeerLink.Report leader, Member member) {
    List<Member> members = new ArrayList<>(leader.members());
    members.remove(member);
    return members;
  }

  public void handOver(PeerLink.Report leader, Member successor) {
    try (PeerLink link = dialer.open(leader.self(), TIMEOUT)) {
      link.transferLeadership(leader.cluster(), successor);
    } catch (IOException e) {
      throw rejection(e);
    }
  }

  private void reconfigure(PeerLink.Report leader, List<Member> members, Duration timeout) {
    try (PeerLink link = dialer.open(leader.self(), timeout)) {
      link.reconfigure(leader, members);
    } catch (IOException e) {
      throw rejection(e);
    }
  }

  private static RejectedException rejection(IOException e) {
    if (Failures.find(e, ReconfigurationInProgressException.class) != null
        || Failures.find(e, SetConfigurationException.class) != null) {
      return new RejectedException(Reason.ABORTED, "another change of members is under way", e);
    }
    return new RejectedException(
        Reason.UNAVAILABLE, "the leader did not confirm the change: " + Failures.describe(e), e);
  }
}
