package dev.prefixd.bench.cluster;

import static java.util.stream.Collectors.joining;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.v1.ClusterServiceGrpc;
import dev.prefixd.v1.GetClusterStatusRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Three packaged servers that form a cluster on loopback. */
final class Nodes implements AutoCloseable {
  private static final List<String> IDS = List.of("n1", "n2", "n3");

  private final Map<String, ServerProcess> nodes = new LinkedHashMap<>();

  /** Launches the nodes, without waiting for them. */
  Nodes(Run run) throws IOException {
    List<String> peers = new ArrayList<>();
    for (String id : IDS) {
      peers.add(id + "=" + Loopback.address(Loopback.freePort()));
    }
    for (String id : IDS) {
      String data = run.scratch().resolve(id).toString();
      List<String> args =
          List.of("--data", data, "--node-id", id, "--peers", String.join(",", peers));
      nodes.put(
          id,
          ServerProcess.launch(
              run.scratch().resolve(id + ".log"), run.jvmArgs(), Loopback.freePort(), args));
    }
  }

  void awaitServing() {
    nodes.values().forEach(ServerProcess::awaitServing);
  }

  Collection<ServerProcess> all() {
    return nodes.values();
  }

  String addresses() {
    return nodes.values().stream().map(ServerProcess::address).collect(joining(","));
  }

  /** The node that says it leads. */
  ServerProcess leader() {
    return nodes.entrySet().stream()
        .filter(node -> node.getKey().equals(leaderKnownTo(node.getValue())))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(() -> new BenchException("the cluster has no leader"));
  }

  private static String leaderKnownTo(ServerProcess node) {
    return ClusterServiceGrpc.newBlockingStub(node.channel())
        .withDeadlineAfter(30, TimeUnit.SECONDS)
        .getClusterStatus(GetClusterStatusRequest.getDefaultInstance())
        .getLeaderId();
  }

  /** Starts the nodes that were killed, and waits until they have caught up. */
  void revive() {
    nodes.replaceAll((id, node) -> node.isAlive() ? node : node.relaunch());
    awaitServing();
  }

  @Override
  public void close() {
    nodes.values().parallelStream().forEach(ServerProcess::stop);
  }
}
