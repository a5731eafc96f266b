package dev.prefixd.server.cli.serve;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.cluster.ClusterLog;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Membership;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.rpc.LeaderHeader;
import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.service.ClusterService;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Joins a server's cluster calls, which are bound first, to the log that is opened later. */
final class ClusterNode {
  private final ClusterConfig config;
  private final CompletableFuture<Membership> membership = new CompletableFuture<>();
  private volatile BooleanSupplier leads = () -> false;
  private BooleanSupplier works = () -> false;

  ClusterNode(ClusterConfig config) {
    this.config = config;
  }

  /** A single server takes the cluster calls too, to say that it is in no cluster. */
  static void addToSingleServer(RpcServer.Builder server) {
    server.service(backend -> new ClusterService(backend, null));
  }

  /** Adds the cluster calls, and the header that marks the leader's responses. */
  void addTo(RpcServer.Builder server) {
    server.service(backend -> new ClusterService(backend, membership));
    server.intercept(new LeaderHeader(() -> leads.getAsBoolean()));
  }

  ChangeLog openLog() throws IOException {
    ClusterLog log = ClusterLog.open(config, CompactionPolicy.forHeap());
    leads = log::isLeader;
    works = () -> log.isServing() && log.hasLeader();
    membership.complete(log.membership());
    return log;
  }

  boolean takesReadsAndWrites() {
    return works.getAsBoolean();
  }
}
