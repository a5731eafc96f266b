package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.ClusterExecutors;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Peers;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.proto.RaftProtos.ServerRpcProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupManagementRequest;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientAsynchronousProtocol;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's Ratis server, in the package's terms. It listens from the start, so that blank nodes
 * can find each other, but takes part in a cluster only once it has entered one. Thread-safe.
 */
public final class RaftNode {
  private static final Logger LOG = LoggerFactory.getLogger(RaftNode.class);

  private final ClusterConfig config;
  private final Handover handover;
  private final ClientId client = ClientId.randomId();
  private volatile @Nullable RaftServer server;
  private volatile RaftServer.@Nullable Division division;

  /** The same member in another term has forgotten the requests that it was sent. */
  public record Leader(Member member, long term) {}

  /**
   * A follower as its leader sees it.
   *
   * @param held the last position that it is known or assumed to have
   */
  public record Follower(Member member, long held, Duration silence) {}

  public RaftNode(ClusterConfig config, Handover handover) {
    this.handover = handover;
    this.config = config;
  }

  /** Listens for peers, and recovers the log of the cluster that the node is in, if any. */
  public void start(
      ReplicaMachine machine, Parameters transport, Path logFolder, @Nullable RaftGroup cluster)
      throws IOException {
    RaftServer built =
        RaftServer.newBuilder()
            .setServerId(Peers.id(config.self()))
            .setStateMachine(machine)
            .setGroup(cluster)
            .setOption(RaftStorage.StartupOption.RECOVER)
            .setProperties(RatisSettings.server(config, logFolder))
            .setParameters(transport)
            .build();
    server = built;
    built.start();
    if (cluster != null) {
      division = built.getDivision(cluster.getGroupId());
    }
  }

  /** Ratis ends the process if it cannot bind, so try first. */
  public void checkAddressIsFree() throws IOException {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(config.listen());
    } catch (IOException e) {
      throw new IOException(
          "cannot listen for peers on %s:%d: %s"
              .formatted(
                  config.listen().getHostString(), config.listen().getPort(), e.getMessage()),
          e);
    }
  }

  /** Enters a cluster: as a founder if the group has members, else to wait for its leader. */
  public void enter(RaftGroup cluster) throws IOException {
    RaftServer started = server();
    started.groupManagement(
        GroupManagementRequest.newAdd(
            client, started.getId(), CallId.getAndIncrement(), cluster, false));
    division = started.getDivision(cluster.getGroupId());
  }

  private RaftServer server() {
    return Objects.requireNonNull(server, "not started");
  }

  boolean hasEntered() {
    return division != null;
  }

  /** Whether Ratis has closed the node, as it does one that was removed or that failed. */
  public boolean hasLeft() {
    RaftServer.Division entered = division;
    return entered != null && !entered.getInfo().isAlive();
  }

  /** Stops voting and following, and leaves the rest to the other members. */
  public void leave() {
    RaftServer.Division entered = division;
    if (entered != null) {
      entered.close();
    }
  }

  public @Nullable Leader leader() {
    RaftServer.Division entered = division;
    if (entered == null || !entered.getInfo().isAlive()) {
      return null;
    }
    DivisionInfo info = entered.getInfo();
    RaftPeerId id = info.getLeaderId();
    return id == null ? null : new Leader(Peers.member(id), info.getCurrentTerm());
  }

  public boolean leads() {
    RaftServer.Division entered = division;
    return entered != null && entered.getInfo().isAlive() && entered.getInfo().isLeader();
  }

  public long term() {
    RaftServer.Division entered = division;
    return entered == null ? 0 : entered.getInfo().getCurrentTerm();
  }

  public List<Member> members() {
    RaftServer.Division entered = division;
    return entered == null ? List.of() : Peers.members(entered.getRaftConf().getAllPeers());
  }

  /**
   * Whether the newest list of members names this node. One that is removed often hears only the
   * first half of that change, in which {@link #members} still has the old list beside the new.
   */
  public boolean isMember() {
    RaftServer.Division entered = division;
    return entered != null
        && entered.getRaftConf().getCurrentPeers().contains(Peers.peer(config.self()));
  }

  /** The last position of this node's own log that it knows to be committed. */
  public long committedHere() {
    RaftServer.Division entered = division;
    return entered == null ? -1 : entered.getRaftLog().getLastCommittedIndex();
  }

  /** The last position that this node has heard is committed on any. */
  public long committedAnywhere() {
    RaftServer.Division entered = division;
    List<CommitInfoProto> commits =
        entered == null ? List.of() : List.copyOf(entered.getCommitInfos());
    return commits.stream().mapToLong(CommitInfoProto::getCommitIndex).max().orElse(-1);
  }

  /** Empty unless this node leads. */
  public List<Follower> followers() {
    RaftServer.Division entered = division;
    if (entered == null || !entered.getInfo().isLeader()) {
      return List.of();
    }
    List<ServerRpcProto> contacts =
        entered.getInfo().getRoleInfoProto().getLeaderInfo().getFollowerInfoList();
    long[] next = entered.getInfo().getFollowerNextIndices();
    List<Follower> followers = new ArrayList<>();
    // Ratis lists both in one order; the lengths differ only while the members or the leader
    // change.
    for (int i = 0; next != null && i < Math.min(next.length, contacts.size()); i++) {
      ServerRpcProto contact = contacts.get(i);
      followers.add(
          new Follower(
              Peers.member(RaftPeerId.valueOf(contact.getId().getId())),
              next[i] - 1,
              Duration.ofMillis(contact.getLastRpcElapsedTimeMs())));
    }
    return followers;
  }

  private List<Follower> runningFollowers() {
    Duration timeout = config.electionTimeout().multipliedBy(8);
    return followers().stream().filter(f -> f.silence().compareTo(timeout) < 0).toList();
  }

  /** The position through which no running follower needs this node's log. */
  long heldByRunningFollowers() {
    return runningFollowers().stream().mapToLong(Follower::held).min().orElse(Long.MAX_VALUE);
  }

  /** Deletes the whole segments up to a position that a durable snapshot covers. */
  void dropLogThrough(long position) {
    RaftServer.Division entered = division;
    if (entered != null && position >= 0 && entered.getInfo().isAlive()) {
      Failures.await(entered.getRaftLog().purge(position));
    }
  }

  /** A request to append an entry, for {@link #submit} or for a {@link PeerLink} to the leader. */
  public RaftClientRequest.Builder write(byte[] entry) {
    return RaftClientRequest.newBuilder()
        .setGroupId(Objects.requireNonNull(division, "not entered").getMemberId().getGroupId())
        .setCallId(CallId.getAndIncrement())
        .setType(RaftClientRequest.writeRequestType())
        .setMessage(Message.valueOf(UnsafeByteOperations.unsafeWrap(entry)));
  }

  /** Appends on this node, which must lead. Blocks while the queue to the disk is full. */
  public CompletableFuture<RaftClientReply> submit(RaftClientRequest.Builder write) {
    // Straight to the division: the server would hand the request to another thread, and wait.
    RaftServer.Division entered = Objects.requireNonNull(division, "not entered");
    try {
      handover.checkTakesWrites();
      return ((RaftClientAsynchronousProtocol) entered)
          .submitClientRequestAsync(write.setClientId(client).setServerId(entered.getId()).build());
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * Drops a follower's idle connections. Ratis asks for votes over channels that, once a peer has
   * been down, wait up to two minutes before they try it again; an election cannot wait so long.
   */
  public void redialPeers() {
    RaftServer.Division entered = division;
    for (Member member : members()) {
      if (entered != null && entered.getInfo().isAlive() && !entered.getInfo().isLeader()) {
        server().getServerRpc().handleException(Peers.id(member), new IOException("idle"), true);
      }
    }
  }

  /**
   * Closes the log before it returns. It does not wait long for the connections, on each of which
   * Ratis would spend seconds that a stopping process does not have.
   */
  public void close() {
    RaftServer started = server;
    if (started == null) {
      return;
    }
    leave();
    ExecutorService closer = ClusterExecutors.single("closer");
    closer.execute(
        () -> {
          try {
            started.close();
          } catch (IOException e) {
            LOG.debug("Could not close the connections to the peers", e);
          }
        });
    closer.shutdown();
    ClusterExecutors.awaitEnd(closer);
  }

  /** If this node leads, tries to make another do so, so that no write waits for an election. */
  public void handOver() {
    followers().stream()
        .filter(follower -> follower.silence().compareTo(config.electionTimeout()) < 0)
        .max(Comparator.comparing(Follower::held))
        .ifPresent(follower -> handover.run(Objects.requireNonNull(division), follower.member()));
  }
}
