package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.node.Peers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.ratis.client.RaftClientRpc;
import org.apache.ratis.grpc.client.GrpcClientRpc;
import org.apache.ratis.proto.RaftProtos.LogInfoProto;
import org.apache.ratis.proto.RaftProtos.RoleInfoProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupInfoReply;
import org.apache.ratis.protocol.GroupInfoRequest;
import org.apache.ratis.protocol.GroupListReply;
import org.apache.ratis.protocol.GroupListRequest;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.thirdparty.io.grpc.StatusRuntimeException;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one node's Ratis. Unlike a {@code RaftClient} it neither retries nor looks for
 * the leader, which the callers know better. After a failure, open another.
 */
public final class PeerLink implements AutoCloseable {
  private final ClientId client = ClientId.randomId();
  private final RaftPeerId target;
  private final Duration timeout;
  private final RaftClientRpc rpc;

  /**
   * What a node says of itself.
   *
   * @param followers the nodes that it sends the log to, members or not
   * @param applied its position in the log, or -1; so is {@code snapshot}
   */
  public record Report(
      Member self,
      RaftGroupId cluster,
      List<Member> members,
      List<Member> followers,
      @Nullable Member leader,
      boolean hasEntries,
      long applied,
      long snapshot) {

    public boolean leads() {
      return self.equals(leader);
    }
  }

  /** Opens links with this node's credentials. */
  public static final class Dialer {
    private final @Nullable SslContext tls;
    private final Duration timeout;

    public Dialer(ClusterConfig config) {
      tls = PeerTls.forClient(config.security());
      timeout = config.electionTimeout().multipliedBy(4);
    }

    public PeerLink open(Member member, Duration timeout) {
      return new PeerLink(tls, member, timeout);
    }

    public NodeService.Client service(Member member) {
      return new NodeService.Client(member, tls, timeout);
    }

    /** Returns null if the member runs the first release. */
    public @Nullable NodeInfo describe(Member member) throws IOException {
      try (NodeService.Client service = service(member)) {
        return service.describe();
      }
    }

    /** Asks one node about itself. Returns null if it belongs to no cluster yet. */
    public @Nullable Report ask(Member member) throws IOException {
      try (PeerLink link = open(member, timeout)) {
        return link.report();
      }
    }
  }

  private PeerLink(@Nullable SslContext tls, Member member, Duration timeout) {
    this.target = Peers.id(member);
    this.timeout = timeout;
    this.rpc = GrpcClientRpc.create(client, RatisSettings.client(timeout), tls, tls);
    rpc.addRaftPeers(Peers.peer(member));
  }

  private @Nullable Report report() throws IOException {
    List<RaftGroupId> clusters =
        ((GroupListReply)
                call(id -> new GroupListRequest(client, target, RaftGroupId.emptyGroupId(), id)))
            .getGroupIds();
    if (clusters.isEmpty()) {
      return null;
    }
    RaftGroupId cluster = clusters.get(0);
    GroupInfoReply info =
        (GroupInfoReply) call(id -> new GroupInfoRequest(client, target, cluster, id));
    RoleInfoProto role = info.getRoleInfoProto();
    Member self = Peers.member(RaftPeerId.valueOf(role.getSelf().getId()));
    String followed = role.getFollowerInfo().getLeaderInfo().getId().getId().toStringUtf8();
    Member leader =
        role.hasLeaderInfo() ? self : followed.isEmpty() ? null : Member.parse(followed);
    LogInfoProto log = info.getLogInfoProto();
    return new Report(
        self,
        cluster,
        Peers.members(info.getGroup().getPeers()),
        role.getLeaderInfo().getFollowerInfoList().stream()
            .map(follower -> Peers.member(RaftPeerId.valueOf(follower.getId().getId())))
            .toList(),
        leader,
        log.hasLastEntry(),
        log.getApplied().getIndex(),
        log.hasLastSnapshot() ? log.getLastSnapshot().getIndex() : -1);
  }

  /** Asks a leader to change the members, unless they are no longer what it reported. */
  void reconfigure(Report leader, List<Member> members) throws IOException {
    SetConfigurationRequest.Arguments change =
        SetConfigurationRequest.Arguments.newBuilder()
            .setMode(SetConfigurationRequest.Mode.COMPARE_AND_SET)
            .setServersInCurrentConf(Peers.peers(leader.members()))
            .setServersInNewConf(Peers.peers(members))
            .build();
    call(id -> new SetConfigurationRequest(client, target, leader.cluster(), id, change));
  }

  void transferLeadership(RaftGroupId cluster, Member successor) throws IOException {
    call(
        id ->
            new TransferLeadershipRequest(
                client, target, cluster, id, Peers.id(successor), timeout.toMillis()));
  }

  public CompletableFuture<RaftClientReply> submit(RaftClientRequest.Builder write) {
    return rpc.sendRequestAsyncUnordered(write.setClientId(client).setServerId(target).build());
  }

  private RaftClientReply call(Function<Long, RaftClientRequest> request) throws IOException {
    RaftClientReply reply;
    try {
      reply = rpc.sendRequest(request.apply(CallId.getAndIncrement()));
    } catch (StatusRuntimeException e) {
      throw new IOException(e);
    }
    if (reply.getException() != null) {
      throw reply.getException();
    }
    return reply;
  }

  /** May block for seconds if the other end is silent. */
  @Override
  public void close() throws IOException {
    rpc.close();
  }
}
