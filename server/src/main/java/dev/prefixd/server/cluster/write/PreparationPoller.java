package dev.prefixd.server.cluster.write;

import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.NodeService;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import java.io.IOException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds back the commit of a large change until the other members have prepared it too. One that
 * has not would stall while it applies the commit, and on the leader so would every write.
 */
final class PreparationPoller {
  private static final Logger LOG = LoggerFactory.getLogger(PreparationPoller.class);
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(200);
  private static final Duration EXTRA_FOR_LEADER = Duration.ofMinutes(1);

  private final ClusterConfig config;
  private final RaftNode raft;
  private final PeerLink.Dialer dialer;

  PreparationPoller(ClusterConfig config, RaftNode raft, PeerLink.Dialer dialer) {
    this.config = config;
    this.raft = raft;
    this.dialer = dialer;
  }

  /**
   * Blocks until each member is ready, does not answer, or has had far more time than this node.
   *
   * @param revision that of the command which began the preparation
   * @param took how long this node needed to get ready
   */
  void awaitPeers(long upload, long revision, Duration took) {
    long start = System.nanoTime();
    Duration allowed = took.multipliedBy(2).plus(config.electionTimeout().multipliedBy(2));
    for (Member member : raft.members()) {
      if (member.equals(config.self())) {
        continue;
      }
      try (NodeService.Client peer = dialer.service(member)) {
        Duration pause = Duration.ofMillis(5);
        while (!peer.hasPrepared(upload, revision)
            && System.nanoTime() - start < allowed.plus(extraFor(member)).toNanos()) {
          Failures.sleep(pause);
          pause = pause.compareTo(LONGEST_PAUSE) < 0 ? pause.multipliedBy(2) : pause;
        }
      } catch (IOException e) {
        LOG.debug("Committing a large change without word from {}", member, e);
      }
    }
  }

  private Duration extraFor(Member member) {
    RaftNode.Leader leader = raft.leader();
    return leader != null && leader.member().equals(member) ? EXTRA_FOR_LEADER : Duration.ZERO;
  }
}
