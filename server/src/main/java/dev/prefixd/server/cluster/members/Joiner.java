package dev.prefixd.server.cluster.members;

import dev.prefixd.server.cluster.disk.NodeFolder;
import dev.prefixd.server.cluster.disk.NodeFolder.Phase;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.node.Peers;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.Reconfigurer;
import dev.prefixd.server.cluster.ratis.ReplicaMachine;
import dev.prefixd.server.cluster.replica.Seed;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a node with an empty folder into a cluster.
 *
 * <p>Such a node cannot tell by itself whether it is new or has lost its data. If it has, it must
 * not vote: it has forgotten the entries that it acknowledged, and could elect a leader that lacks
 * them. So it asks its peers first.
 *
 * <ul>
 *   <li>If all of them answer, none has a log, and all were given the same peers and seed, they
 *       found the cluster together.
 *   <li>If a leader counts it as a member, it has that member removed, and is added as a new one.
 *       Both steps need a majority of the others.
 *   <li>If a leader does not, it waits for an operator to add it.
 * </ul>
 */
public final class Joiner {
  private static final Logger LOG = LoggerFactory.getLogger(Joiner.class);
  private static final Duration ASK_AGAIN_AFTER = Duration.ofMinutes(1);

  private final ClusterConfig config;
  private final NodeFolder folder;
  private final RaftNode raft;
  private final ReplicaMachine machine;
  private final PeerLink.Dialer dialer;
  private final Reconfigurer reconfigurer;
  private final @Nullable Seed seed;

  /** Founders with other peers or another seed arrive at another id, and so cannot mix. */
  private final RaftGroupId ownCluster;

  public Joiner(
      ClusterConfig config,
      NodeFolder folder,
      RaftNode raft,
      ReplicaMachine machine,
      PeerLink.Dialer dialer,
      @Nullable Seed seed) {
    this.config = config;
    this.folder = folder;
    this.raft = raft;
    this.machine = machine;
    this.dialer = dialer;
    this.reconfigurer = new Reconfigurer(dialer);
    this.seed = seed;
    String origin = Member.join(config.peers()) + (seed == null ? "" : " " + seed.fingerprint());
    this.ownCluster =
        RaftGroupId.valueOf(UUID.nameUUIDFromBytes(origin.getBytes(StandardCharsets.UTF_8)));
  }

  /** The id of the cluster that this node would found. */
  public String origin() {
    return ownCluster.getUuid().toString();
  }

  /**
   * Goes as far as it can.
   *
   * @return what it is waiting for, or null when nothing is left to do
   * @throws IOException if trying again cannot help
   */
  public @Nullable String advance() throws IOException {
    try {
      if (folder.phase() == Phase.BLANK) {
        chooseCluster();
      }
      if (folder.phase() == Phase.EVICTING) {
        reconfigurer.exclude(reconfigurer.leader(config.peers()), config.self());
        enter(Phase.REJOINING, folder.cluster());
      }
      if (folder.phase() == Phase.REJOINING) {
        reconfigurer.include(reconfigurer.leader(config.peers()), config.self(), ASK_AGAIN_AFTER);
        folder.record(Phase.ENTERED, folder.cluster());
      }
      return null;
    } catch (RejectedException notYet) {
      return notYet.getMessage();
    }
  }

  private void chooseCluster() throws IOException {
    String obstacle = null;
    boolean established = false;
    for (Member peer : config.peers()) {
      boolean isSelf = peer.equals(config.self());
      PeerLink.Report report;
      try {
        report = dialer.ask(peer);
        if (report == null && !isSelf && !wouldFoundTheSame(peer)) {
          obstacle = differs(peer);
        }
      } catch (IOException e) {
        // A node behind a NAT may be unable to reach its own address.
        if (!isSelf) {
          obstacle = "cannot reach " + peer + " (" + Failures.describe(e) + ")";
        }
        continue;
      }
      if (report == null) {
        continue;
      }
      if (isSelf) {
        throw new IOException("another node is running at " + peer.address());
      }
      if (report.hasEntries()) {
        established = true;
      } else if (!report.self().equals(peer)) {
        obstacle = "the node at " + peer.address() + " calls itself " + report.self();
      } else if (!report.cluster().equals(ownCluster) || report.snapshot() != seedPosition()) {
        obstacle = differs(peer);
      }
    }
    if (established) {
      join(reconfigurer.leader(config.peers()));
    } else if (obstacle == null) {
      found();
    } else {
      throw Failures.unavailable("waiting for --peers to found a cluster: " + obstacle);
    }
  }

  /** A blank node of the first release cannot say. It will found its cluster, and show it then. */
  private boolean wouldFoundTheSame(Member peer) throws IOException {
    NodeInfo info = dialer.describe(peer);
    return info != null && info.origin().equals(origin());
  }

  private static String differs(Member peer) {
    return peer.id() + " was started with other --peers or another --seed";
  }

  private long seedPosition() {
    return seed == null ? -1 : seed.checkpoint().revision();
  }

  private void found() throws IOException {
    if (seed != null) {
      machine.restoreSeed(seed.checkpoint());
    }
    LOG.info("Founding a cluster of {}", Member.join(config.peers()));
    enter(Phase.ENTERED, RaftGroup.valueOf(ownCluster, Peers.peers(config.peers())));
  }

  private void join(PeerLink.Report leader) throws IOException {
    if (seed != null) {
      if (!leader.cluster().equals(ownCluster)) {
        throw new IOException(
            "the cluster already exists, and was not founded with this --seed; to join it as it"
                + " is, start without --seed");
      }
      seed.release();
    }
    RaftGroup cluster = RaftGroup.valueOf(leader.cluster());
    if (leader.members().contains(config.self())) {
      LOG.warn("{} is a member but has no data, so it joins anew", config.self().id());
      folder.record(Phase.EVICTING, cluster);
    } else {
      enter(Phase.ENTERED, cluster);
    }
  }

  private void enter(Phase phase, RaftGroup cluster) throws IOException {
    folder.record(phase, cluster);
    raft.enter(cluster);
  }
}
