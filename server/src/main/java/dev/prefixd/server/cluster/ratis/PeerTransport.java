package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.ClusterConfig;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.grpc.GrpcFactory;
import org.apache.ratis.grpc.server.GrpcServices;
import org.apache.ratis.grpc.server.GrpcServicesImpl;
import org.apache.ratis.rpc.RpcFactory;
import org.apache.ratis.rpc.RpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LeaderState;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.thirdparty.io.grpc.ServerServiceDefinition;

/** Ratis's gRPC transport, with our filter, TLS, service and appender. Ratis finds it by name. */
public final class PeerTransport implements RpcType {
  private static final String PARTS = PeerTransport.class.getName();

  private record Parts(
      ClusterConfig.Security security, PeerFilter filter, ServerServiceDefinition service) {}

  /** What a Ratis server that uses this transport must be built with. */
  public static Parameters parameters(
      ClusterConfig.Security security, PeerFilter filter, ServerServiceDefinition service) {
    Parameters parameters = new Parameters();
    parameters.put(PARTS, new Parts(security, filter, service), Parts.class);
    return parameters;
  }

  @Override
  public String name() {
    return PeerTransport.class.getName();
  }

  @Override
  public RpcFactory newFactory(Parameters parameters) {
    Parts parts = parameters.getNonNull(PARTS, Parts.class);
    return new GrpcFactory(parameters) {
      @Override
      public GrpcServices newRaftServerRpc(RaftServer server) {
        return GrpcServicesImpl.newBuilder()
            .setServer(parts.filter().around(server))
            .setCustomizer((builder, types) -> builder.addService(parts.service()))
            .setServerSslContextForServer(PeerTls.forServer(parts.security()))
            .setServerSslContextForClient(PeerTls.forClient(parts.security()))
            .build();
      }

      @Override
      public LogAppender newLogAppender(
          RaftServer.Division server, LeaderState leader, FollowerInfo follower) {
        return new Appender(server, leader, follower);
      }
    };
  }
}
