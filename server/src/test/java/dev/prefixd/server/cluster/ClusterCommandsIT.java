package dev.prefixd.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.rpc.access.TestAuthority;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, as an operator drives it. */
class ClusterCommandsIT {
  @TempDir Path root;

  @Test
  void foundsLoadsGrowsAndShrinksAClusterOverMutualTls() throws IOException {
    TestAuthority authority = TestAuthority.create(root, "ca");
    TestAuthority.Issued identity = authority.issue("node");
    Duration electionTimeout = EmbeddedCluster.forLoad(Duration.ofMillis(500));
    Jar node =
        Jar.prefixd()
            .in(root)
            .env("PREFIXD_METRICS", "127.0.0.1:0")
            .env("PREFIXD_PEER_CA", authority.certificate().toString())
            .env("PREFIXD_PEER_CERT", identity.certificate().toString())
            .env("PREFIXD_PEER_KEY", identity.key().toString())
            .env("PREFIXD_ELECTION_TIMEOUT", electionTimeout.toMillis() + "ms");
    Files.writeString(root.resolve("words.txt"), "apple\napricot\n");
    String n1 = "n1=127.0.0.1:" + FreePorts.next();
    String n2 = "n2=127.0.0.1:" + FreePorts.next();

    try (ServerProcess first =
        node.launch("--data=1", "--node-id=n1", "--peers=" + n1, "--load=words.txt")) {
      assertThat(first.awaitHealthy().err()).contains("loaded 2 entries");
      URI metrics = URI.create(first.awaitErr("metrics on (\\S+)"));
      try (InputStream body = metrics.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
        assertThat(new String(body.readAllBytes(), StandardCharsets.UTF_8))
            .contains("prefixd_cluster_has_leader 1", "prefixd_cluster_is_leader 1");
      }

      // As in a read-only container, it has nowhere to unpack OpenSSL. Not even root writes to
      // /proc.
      Jar readOnly = node.jvm("-Djava.io.tmpdir=/proc");
      try (ServerProcess second =
          readOnly.launch("--data=2", "--node-id=n2", "--peers=" + n1 + "," + n2)) {
        assertThat(second.run("cluster", "status").succeeded().out())
            .startsWith("n2 is not serving at revision 0; no leader");

        assertThat(first.run("cluster", "add", n2).succeeded().out()).isEqualTo("n2 is a member\n");
        assertThat(second.awaitHealthy().run("cluster", "status", "--json").succeeded().out())
            .startsWith("{\"node_id\":\"n2\",\"leader_id\":\"n")
            .contains("\"serving\":true", "\"state\":\"leader\"", "\"state\":\"follower\"");

        second.run("cluster", "remove", "n1").succeeded();
        first.awaitErr("n1 was removed from the cluster");
        assertThat(second.run("search", "ap").succeeded().out()).contains("apple", "apricot");
        assertThat(first.stop()).isZero();
      }
    }
  }

  @Test
  void aNodeThatWaitsForItsPeersIsLiveButNotReadyAndSuggestsNoCommand() throws IOException {
    Jar node =
        Jar.prefixd()
            .in(root)
            .env(
                "PREFIXD_PEERS",
                "n1=127.0.0.1:" + FreePorts.next() + ",n2=127.0.0.1:" + FreePorts.next());

    try (ServerProcess first = node.serve("--data=1", "--node-id=n1")) {
      first.awaitErr("waiting for --peers");
      assertThat(health(first, "liveness")).isEqualTo(ServingStatus.SERVING);
      assertThat(health(first, "")).isEqualTo(ServingStatus.NOT_SERVING);
      assertThat(first.err()).doesNotContain("try: ");

      try (ServerProcess second = node.serve("--data=2", "--node-id=n2")) {
        String put = first.awaitErr("try: prefixd (put .*) && ");
        node.env("PREFIXD_TIMEOUT", "60").run(put.split(" ")).succeeded();
        second.awaitHealthy();
      }
    }

    // After a restart it serves its old data without a majority, but could take no put.
    try (ServerProcess alone = node.serve("--data=1", "--node-id=n1")) {
      assertThat(alone.awaitHealthy().stop()).isZero();
      assertThat(alone.err()).doesNotContain("try: ");
    }
  }

  private static ServingStatus health(ServerProcess server, String service) {
    try (PrefixClient client = PrefixClient.builder(server.address()).checkHealth(false).build()) {
      return HealthGrpc.newBlockingStub(client.channel())
          .withDeadlineAfter(Duration.ofMinutes(1))
          .check(HealthCheckRequest.newBuilder().setService(service).build())
          .getStatus();
    }
  }

  @Test
  void aSingleServerSaysThatItIsOneAndLoadsNoRatis() throws IOException {
    Files.writeString(root.resolve("words.txt"), "apple\n");
    Jar logged = Jar.prefixd().in(root).jvm("-Xlog:class+load:file=classes.log");
    try (ServerProcess single = logged.serve("--load", "words.txt")) {
      Jar.Result status = single.run("cluster", "status");
      assertThat(status.exit()).isEqualTo(1);
      assertThat(status.err()).contains("not in a cluster").hasLineCount(1);
      single.stop();
    }
    assertThat(Files.readAllLines(root.resolve("classes.log")))
        .anyMatch(line -> line.contains(".ClusterService "))
        .noneMatch(line -> line.contains("org.apache.ratis"));
  }
}
