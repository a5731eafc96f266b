package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.ProcessCluster.IDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** This build beside the real jar of the first release. */
class UpgradeIT {
  private static final IndexOptions WORDS = IndexOptions.defaults().withMatching(Matching.WORDS);

  @TempDir Path root;
  private Jar released;

  @BeforeEach
  void findTheRelease() {
    String jar = System.getProperty("released.jar", "");
    assumeTrue(!jar.isEmpty(), "needs -Dreleased.jar=FILE, the jar that .ci/released builds");
    released = Jar.prefixd().at(Path.of(jar));
  }

  @Test
  void aClusterIsUpgradedOneNodeAtATimeWhileClientsWork() throws IOException {
    try (ProcessCluster cluster = new ProcessCluster(root)) {
      IDS.forEach(id -> cluster.launch(id, released));
      cluster.awaitSound();
      try (Workload clients = new Workload(cluster, "upgrade");
          PrefixClient first = connect(cluster, "n1")) {
        upgrade(cluster, "n1", clients);
        assertRefusesWords(first, "n2=", "runs an older prefixd");
        upgrade(cluster, "n2", clients);

        // The last old node falls behind the log, and so gets a snapshot that a new one wrote.
        cluster.process("n3").kill();
        assertRefusesWords(first, "n3=", "has not said which prefixd it runs");
        outgrowTheLog(cluster);
        cluster.launch("n3", released);
        cluster.awaitSound();
        clients.awaitProgress();
        assertRefusesWords(first, "n3=", "runs an older prefixd");

        upgrade(cluster, "n3", clients);
        first.createIndex("words", WORDS).put("New York", 1);
        clients.awaitProgress();
        assertThat(HistoryChecker.violations(clients.finish())).isEmpty();
        for (String id : IDS) {
          assertThat(cluster.status(id).getLogFormat()).isEqualTo(2);
          try (PrefixClient client = connect(cluster, id)) {
            assertThat(client.index("words").suggest("york ne")).hasSize(1);
          }
        }
      }
    }
  }

  @Test
  void anOldNodeCannotJoinAnUpgradedCluster() throws IOException {
    try (EmbeddedCluster cluster = new EmbeddedCluster(root, "n1").startAll()) {
      await().until(() -> cluster.node("n1").format() == 2);
      Member old = cluster.place("n2");
      PeerLink.Dialer dialer = new PeerLink.Dialer(cluster.config("n1"));
      try (ServerProcess node = cluster.launch("n2", released)) {
        node.address();
        await().ignoreExceptions().until(() -> dialer.ask(old) != null);
        Rejections.assertRejected(
            Reason.FAILED_PRECONDITION,
            old + " runs an older prefixd",
            () -> cluster.node("n1").membership().add(old));

        // As a wiped node asks the leader for itself.
        PeerLink.Report leader = dialer.ask(cluster.member("n1"));
        assertThatThrownBy(
                () -> new Reconfigurer(dialer).include(leader, old, EmbeddedCluster.PATIENCE))
            .hasMessageContaining(old + " runs an older prefixd");
      }
    }
  }

  private static void upgrade(ProcessCluster cluster, String id, Workload clients) {
    assertThat(cluster.process(id).stop()).isZero();
    cluster.start(List.of(id));
    clients.awaitProgress();
  }

  private void outgrowTheLog(ProcessCluster cluster) {
    String leader = cluster.leader();
    try (PrefixClient client = connect(cluster, leader)) {
      Index index = client.defaultIndex();
      for (int megabytes = 0; megabytes < 8; megabytes++) {
        index.putAll(Collections.nCopies(32, Entry.of("filler").withPayload(new byte[32 << 10])));
      }
      await()
          .until(
              () -> {
                index.compact();
                return EmbeddedCluster.bytesIn(root.resolve(leader).resolve("raft")) < 6 << 20;
              });
    }
  }

  private static void assertRefusesWords(PrefixClient client, String... words) {
    assertThatThrownBy(() -> client.createIndex("words", WORDS))
        .hasMessageContainingAll(words)
        .isInstanceOfSatisfying(
            PrefixException.class,
            e -> assertThat(e.code()).isEqualTo(Status.Code.FAILED_PRECONDITION));
  }

  private static PrefixClient connect(ProcessCluster cluster, String id) {
    return PrefixClient.builder(cluster.address(id)).timeout(EmbeddedCluster.PATIENCE).build();
  }
}
