package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.ProcessCluster.IDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three processes suffer one fault after another while clients work, and each history is checked.
 * {@code -Dcluster.faults=all} runs them all.
 */
class FaultsIT {
  private static ProcessCluster cluster;
  private Workload workload;

  @Test
  @EnabledIfSystemProperty(named = "cluster.faults", matches = "all")
  @Retention(RetentionPolicy.RUNTIME)
  @interface FullRunOnly {}

  @BeforeAll
  static void startCluster(@TempDir Path root) throws IOException {
    cluster = new ProcessCluster(root);
    cluster.start(IDS);
    // Only then are writes grouped.
    await().until(() -> IDS.stream().allMatch(id -> cluster.status(id).getLogFormat() == 3));
  }

  @AfterAll
  static void stopCluster() {
    System.out.println(cluster.logs());
    cluster.close();
  }

  @BeforeEach
  void startClients(TestInfo test) {
    String name = test.getTestMethod().orElseThrow().getName().toLowerCase(Locale.ROOT);
    workload = new Workload(cluster, name).withRecords();
    workload.holdStreams();
  }

  @AfterEach
  void checkHistory(TestInfo test) {
    try (Workload clients = workload) {
      cluster.awaitSound();
      clients.awaitProgress();
      History history = clients.finish();
      System.out.println(test.getDisplayName() + ": " + history);
      assertThat(HistoryChecker.violations(history)).isEmpty();
    }
  }

  @Test
  void killTheLeader() {
    killAndRestart(cluster.leader());
  }

  @FullRunOnly
  void killAFollower() {
    killAndRestart(cluster.follower());
  }

  private void killAndRestart(String id) {
    cluster.process(id).kill();
    workload.awaitProgress();
    cluster.start(List.of(id));
  }

  @FullRunOnly
  void pauseTheLeader() {
    String leader = cluster.leader();
    cluster.process(leader).pause();
    try {
      workload.awaitProgress();
    } finally {
      cluster.process(leader).resume();
    }
  }

  @Test
  void cutOffTheLeader() {
    cutOff(cluster.leader());
  }

  @FullRunOnly
  void cutOffAFollower() {
    cutOff(cluster.follower());
  }

  private void cutOff(String id) {
    assumeTrue(cluster.canCut(), "needs several loopback addresses");
    cluster.cut(id);
    try (PrefixClient alone = PrefixClient.connect(cluster.address(id))) {
      // On the stub, because the SDK would try again until its deadline.
      DeleteRequest write = DeleteRequest.newBuilder().build();
      assertThatThrownBy(
              () -> PrefixSearchServiceGrpc.newBlockingStub(alone.channel()).delete(write))
          .hasMessageStartingWith("UNAVAILABLE")
          .hasMessageContaining("majority");
      assertThat(alone.listIndexes()).hasSizeGreaterThan(1);
      workload.awaitProgress();
    } finally {
      cluster.restore();
    }
  }

  @FullRunOnly
  void restartAll() {
    IDS.forEach(id -> cluster.process(id).kill());
    cluster.start(IDS);
  }

  @FullRunOnly
  void wipeOne() throws IOException {
    String id = cluster.leader();
    cluster.wipe(id);
    workload.awaitProgress();
    cluster.start(List.of(id));
    assertThat(cluster.process(id).err()).contains("has no data");
    await().until(() -> cluster.status(id).getMembersCount() == 3);
  }

  @FullRunOnly
  void rollThroughAll() {
    for (String id : IDS) {
      workload.holdStreams();
      assertThat(cluster.process(id).stop()).isZero();
      workload.awaitProgress();
      cluster.start(List.of(id));
    }
  }
}
