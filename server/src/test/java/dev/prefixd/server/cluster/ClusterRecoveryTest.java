package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.bytesIn;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static dev.prefixd.server.cluster.Rejections.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.ratis.Snapshotter;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.ratis.util.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes that stop, fall behind, lose their data or their peers. */
class ClusterRecoveryTest {
  private static final EntryKey HITS = new EntryKey("hits", "");
  private static final Change INCREMENT = new Change.Increment("default", HITS, 1);

  private EmbeddedCluster cluster;

  @BeforeEach
  void start(@TempDir Path root) throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.interval = new Snapshotter.Interval(500, 4 << 20);
    cluster.startAll();
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void aNodeThatTheLogHasLeftBehindCatchesUpInTheMiddleOfALoad() throws IOException {
    String leader = cluster.leader();
    String behind = cluster.followers().get(0);
    cluster.stop(behind);
    Outcome first = cluster.write(leader, INCREMENT, "request");
    ChangeLog.Loader loader = cluster.node(leader).load("default", false);
    loader.add(Contents.megabytes("a", 10));
    await()
        .until(
            () -> {
              get(cluster.node(leader).compact("default"));
              return bytesIn(cluster.folder(leader).resolve("raft")) < 6 << 20;
            });

    ClusterLog returned = cluster.open(behind);
    await().until(returned::isServing);
    assertThat(returned.catalog().revision()).isGreaterThanOrEqualTo(first.revision());
    assertThat(returned.uploadCount()).isEqualTo(1);
    assertThat(cluster.write(behind, INCREMENT, "request").entry()).isEqualTo(first.entry());
    loader.add(Contents.megabytes("b", 1));
    assertThat(loader.commit().count()).isEqualTo(11 * 32);
    cluster.assertIdentical();
  }

  @Test
  void aNodeCatchesUpWhenTheLogBeginsWithTheFirstTermThatItMissed() throws IOException {
    String first = cluster.leader();
    String behind = cluster.followers().get(0);
    cluster.stop(behind);
    cluster.stop(first);
    cluster.open(first);
    cluster.awaitHealthy(first);
    cluster.put(first, "missed");
    cluster.nodes().forEach(node -> get(node.compact("default")));
    cluster.put(first, "later");

    cluster.startAll().assertIdentical();
  }

  @Test
  void theLogStaysBoundedByItself() {
    String leader = cluster.leader();
    Change put = new Change.Put("default", Contents.megabytes("same", 1).subList(0, 30));
    for (int i = 0; i < 32; i++) {
      cluster.write(leader, put, "");
    }
    // The last snapshots may have come late, and the next is what drops their log.
    // A node keeps what came between its last snapshots, and looks for a due one four times a
    // second. So the writes must be slower than that, or the bound would depend on the disk.
    await()
        .pollInterval(Duration.ofMillis(300))
        .until(
            () -> {
              cluster.write(leader, put, "");
              return Stream.of("n1", "n2", "n3")
                  .allMatch(id -> bytesIn(cluster.folder(id).resolve("raft")) < 16 << 20);
            });
  }

  @Test
  void aWipedNodeRejoinsAndCountsAgain() throws IOException {
    cluster.put("n1", "in the snapshot");
    cluster.nodes().forEach(node -> get(node.compact("default")));
    cluster.put("n2", "in the log");
    String wiped = cluster.leader();
    cluster.wipe(wiped);

    ClusterLog node = cluster.open(wiped);
    await().until(node::isServing);
    assertThat(cluster.terms(wiped)).containsExactly("in the log", "in the snapshot");
    cluster.stop(wiped.equals("n1") ? "n2" : "n1");
    cluster.awaitHealthy(wiped);
    cluster.put(wiped, "with its vote");
    cluster.assertIdentical();
  }

  @Test
  void aWipedNodeCannotElectOneThatMissedAWrite() throws IOException {
    String holder = cluster.leader();
    String stale = cluster.followers().get(0);
    String wiped = cluster.followers().get(1);
    cluster.stop(stale);
    cluster.put(holder, "acknowledged");
    cluster.wipe(wiped);
    cluster.stop(holder);

    cluster.open(stale);
    cluster.open(wiped);
    await().until(cluster.node(stale)::isServing);
    assertRejected(Reason.UNAVAILABLE, "majority", () -> cluster.put(stale, "lost"));
    assertThat(cluster.node(wiped).isServing()).isFalse();
    assertThat(cluster.problem(wiped)).contains("found no leader");

    cluster.startAll();
    cluster.assertIdentical();
    assertThat(cluster.terms(wiped)).containsExactly("acknowledged");
  }

  @Test
  void withoutAMajorityWritesFailAndReadsGoOnEvenAfterARestart() throws IOException {
    String last = cluster.leader();
    long revision = cluster.put(last, "kept").revision();
    cluster.followers().forEach(cluster::stop);

    assertRejected(Reason.UNAVAILABLE, "majority", () -> cluster.put(last, "unsure"));
    assertRejected(Reason.UNAVAILABLE, "majority", () -> cluster.node(last).load("default", true));
    assertThat(cluster.node(last).isServing()).isTrue();

    cluster.stop(last);
    assertThat(cluster.open(last).isServing()).isFalse();
    await().until(cluster.node(last)::isServing);
    assertThat(cluster.terms(last)).containsExactly("kept");
    assertThat(cluster.node(last).catalog().revision()).isEqualTo(revision);

    cluster.startAll().put(last, "again");
    cluster.assertIdentical();
  }

  @Test
  void theLoadOfANodeThatNeverReturnsIsDropped() {
    String gone = cluster.followers().get(0);
    cluster.node(gone).load("default", false).add(Contents.megabytes("never", 2));
    cluster.stop(gone);
    assertThat(cluster.node(cluster.leader()).uploadCount()).isEqualTo(1);

    await().until(() -> cluster.nodes().stream().allMatch(node -> node.uploadCount() == 0));
    await().until(() -> bytesIn(cluster.folder(cluster.leader()).resolve("live")) == 0);
  }

  @Test
  void aNodeWhoseDiskFailsStopsAndTheRestGoOn() throws IOException {
    String broken = cluster.leader();
    String other = cluster.followers().get(0);
    Path live = cluster.folder(broken).resolve("live");
    FileUtils.deleteFully(live);

    cluster.write(other, new Change.Put("default", Contents.megabytes("big", 2)), "");
    await().until(() -> !cluster.node(broken).isServing());
    assertRejected(Reason.UNAVAILABLE, live.toString(), () -> cluster.put(broken, "refused"));

    cluster.stop(broken);
    cluster.startAll().assertIdentical();
    assertThat(cluster.terms(broken)).hasSize(64);
  }
}
