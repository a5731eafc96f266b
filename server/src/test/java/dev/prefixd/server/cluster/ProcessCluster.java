package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;

import com.google.common.net.InetAddresses;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.ClusterServiceGrpc;
import dev.prefixd.v1.GetClusterStatusRequest;
import dev.prefixd.v1.GetClusterStatusResponse;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.ratis.util.FileUtils;

/**
 * Three processes of the packaged jar, on loopback.
 *
 * <p>All nodes know a peer by one address, yet each pair needs a proxy of its own. So the address
 * has a name, and each process a hosts file that sends the names of the others to a loopback
 * address of its own, where its proxies listen. A system with only 127.0.0.1 goes without proxies.
 */
final class ProcessCluster implements AutoCloseable {
  static final List<String> IDS = List.of("n1", "n2", "n3");

  private final Duration electionTimeout = EmbeddedCluster.forLoad(Duration.ofMillis(750));
  private final Path root;
  private final Map<String, Integer> clientPorts = new HashMap<>();
  private final Map<String, Integer> peerPorts = new HashMap<>();
  private final Map<String, ServerProcess> processes = new HashMap<>();
  private final Map<List<String>, TcpProxy> proxies = new HashMap<>();
  private final StringBuilder earlierLogs = new StringBuilder();

  ProcessCluster(Path root) throws IOException {
    this.root = root;
    for (String id : IDS) {
      clientPorts.put(id, FreePorts.next());
      peerPorts.put(id, FreePorts.next());
    }
    boolean proxied = hasAddress("127.0.0.11");
    for (String from : IDS) {
      String exit = proxied ? "127.0.0." + (11 + IDS.indexOf(from)) : "127.0.0.1";
      StringBuilder hosts = new StringBuilder("127.0.0.1 localhost\n");
      for (String to : IDS) {
        hosts.append(to.equals(from) ? "127.0.0.1" : exit).append(" " + to + ".test\n");
        if (proxied && !to.equals(from)) {
          int port = peerPorts.get(to);
          proxies.put(
              List.of(from, to),
              new TcpProxy(
                  new InetSocketAddress(exit, port),
                  new InetSocketAddress(InetAddresses.forString("127.0.0.1"), port)));
        }
      }
      Files.writeString(root.resolve(from + ".hosts"), hosts);
    }
  }

  private static boolean hasAddress(String host) throws IOException {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(new InetSocketAddress(host, 0));
      return true;
    } catch (BindException e) {
      return false;
    }
  }

  /** Starts nodes, always with the same flags, and waits for the whole cluster to be sound. */
  void start(List<String> ids) {
    ids.forEach(id -> launch(id, Jar.prefixd()));
    awaitSound();
  }

  void launch(String id, Jar command) {
    List<String> args = new ArrayList<>();
    args.addAll(List.of("--node-id", id, "--peers", peers(), "--listen", address(id)));
    args.addAll(List.of("--data", root.resolve(id).toString()));
    args.add("--election-timeout=" + electionTimeout.toMillis() + "ms");
    Jar jar = command.jvm("-Djdk.net.hosts.file=" + root.resolve(id + ".hosts"));
    ServerProcess earlier = processes.put(id, jar.launch(args.toArray(String[]::new)));
    if (earlier != null) {
      earlierLogs.append(id + ", earlier:\n" + earlier.err());
    }
  }

  private String peers() {
    return IDS.stream()
        .map(id -> "%s=%s.test:%d".formatted(id, id, peerPorts.get(id)))
        .collect(Collectors.joining(","));
  }

  void awaitSound() {
    for (String id : IDS) {
      process(id).awaitHealthy();
      await().until(() -> status(id), now -> now.getProblem().isEmpty() && now.getServing());
    }
  }

  ServerProcess process(String id) {
    return processes.get(id);
  }

  String address(String id) {
    return "127.0.0.1:" + clientPorts.get(id);
  }

  String addresses() {
    return IDS.stream().map(this::address).collect(Collectors.joining(","));
  }

  GetClusterStatusResponse status(String id) {
    ManagedChannel channel =
        Grpc.newChannelBuilder(address(id), InsecureChannelCredentials.create()).build();
    try {
      return ClusterServiceGrpc.newBlockingStub(channel)
          .withDeadlineAfter(1, TimeUnit.MINUTES)
          .getClusterStatus(GetClusterStatusRequest.getDefaultInstance());
    } finally {
      channel.shutdownNow();
    }
  }

  String leader() {
    return await().until(() -> status("n1").getLeaderId(), id -> !id.isEmpty());
  }

  String follower() {
    return leader().equals("n1") ? "n2" : "n1";
  }

  boolean canCut() {
    return !proxies.isEmpty();
  }

  /** Cuts a node off from its peers, but not from clients. */
  void cut(String id) {
    proxies.forEach(
        (ends, proxy) -> {
          if (ends.contains(id)) {
            proxy.cut();
          }
        });
  }

  void restore() {
    proxies.values().forEach(TcpProxy::restore);
  }

  void wipe(String id) throws IOException {
    process(id).kill();
    FileUtils.deleteFully(root.resolve(id));
  }

  /** Standard error of every process so far. */
  String logs() {
    StringBuilder logs = new StringBuilder(earlierLogs);
    processes.forEach((id, process) -> logs.append(id + ":\n" + process.err()));
    return logs.toString();
  }

  @Override
  public void close() {
    processes.values().forEach(ServerProcess::close);
    proxies.values().forEach(TcpProxy::close);
  }
}
