package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.ProcessCluster.IDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.Reconfigurer;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** This build beside the real jar of the last release. */
class UpgradeIT {
  private static final IndexOptions WORDS =
      IndexOptions.defaults()
          .withMatching(Matching.WORDS)
          .withSynonyms(List.of(List.of("st", "saint")));
  private static final IndexOptions BY_ID = IndexOptions.defaults().withIdentity(Identity.ID);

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
        first.createIndex("words", WORDS);
        addWords(cluster, "n1", "Old");
        upgrade(cluster, "n1", clients);
        addWords(cluster, "n1", "Mixed");
        assertFindsWords(cluster, "Old", "Mixed");
        assertRefusesRecords(first, "n2=", "runs an older prefixd");
        upgrade(cluster, "n2", clients);

        // The last old node falls behind the log, and so gets a snapshot that a new one wrote.
        cluster.process("n3").kill();
        assertRefusesRecords(first, "n3=", "has not said which prefixd it runs");
        addWords(cluster, cluster.leader(), "Missed");
        outgrowTheLog(cluster);
        cluster.launch("n3", released);
        cluster.awaitSound();
        clients.awaitProgress();
        assertRefusesRecords(first, "n3=", "runs an older prefixd");
        assertFindsWords(cluster, "Old", "Mixed", "Missed");

        upgrade(cluster, "n3", clients);
        clients.withRecords();
        assertThat(HistoryChecker.violations(clients.finish())).isEmpty();
        for (String id : IDS) {
          assertThat(cluster.status(id).getLogFormat()).isEqualTo(3);
        }
        assertFindsWords(cluster, "Old", "Mixed", "Missed");
      }
    }
  }

  @Test
  void anOldNodeCannotJoinAnUpgradedCluster() throws IOException {
    try (EmbeddedCluster cluster = new EmbeddedCluster(root, "n1").startAll()) {
      await().until(() -> cluster.node("n1").format() == Proposal.NEWEST_FORMAT);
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

  /** Adds an entry that a node packs with its own release, and one that stays pending. */
  private static void addWords(ProcessCluster cluster, String id, String word) {
    try (PrefixClient client = connect(cluster, id)) {
      Index index = client.index("words");
      index.put(
          Entry.of("Saint " + word + " packed").withTags("a", "b").withAliases(word + " alias"));
      index.compact();
      index.put(Entry.of("Saint " + word + " pending").withTags("a", "b"));
    }
  }

  private static void assertFindsWords(ProcessCluster cluster, String... words) {
    for (String id : IDS) {
      try (PrefixClient client = connect(cluster, id)) {
        Index index = client.index("words");
        // A node has applied every earlier write by the time that it answers one.
        index.delete("none");
        for (String word : words) {
          assertThat(index.suggest(SuggestQuery.prefix(word + " st ").withTags("a", "b")))
              .as(id)
              .hasSize(2);
          assertThat(index.suggest("alias " + word)).as(id).hasSize(1);
        }
      }
    }
  }

  private static void assertRefusesRecords(PrefixClient client, String... words) {
    List<Entry> withField = List.of(Entry.of("a").withField("f", "v"));
    List<ThrowingCallable> writes =
        List.of(
            () -> client.createIndex("records", BY_ID),
            () -> client.defaultIndex().putAll(withField),
            () -> client.defaultIndex().load(withField),
            () -> client.defaultIndex().withKeepWeights(true).load(List.of(Entry.of("a"))));
    for (ThrowingCallable write : writes) {
      assertThatThrownBy(write)
          .hasMessageContainingAll(words)
          .isInstanceOfSatisfying(
              PrefixException.class,
              e -> assertThat(e.code()).isEqualTo(Status.Code.FAILED_PRECONDITION));
    }
  }

  private static PrefixClient connect(ProcessCluster cluster, String id) {
    return PrefixClient.builder(cluster.address(id)).timeout(EmbeddedCluster.PATIENCE).build();
  }
}
