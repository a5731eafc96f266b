package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.ratis.Snapshotter;
import dev.prefixd.server.model.EntryKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes that are under way when their leader stops. */
class LeaderLossTest {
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
  void writesAndALoadUnderWayOutliveTheirLeaderAndApplyOnce() {
    String leader = cluster.leader();
    ClusterLog follower = cluster.node(cluster.followers().get(0));
    ChangeLog.Loader loader = follower.load("default", false);
    loader.add(Contents.megabytes("before", 1));
    CompletableFuture<Void> stopped = CompletableFuture.runAsync(() -> cluster.stop(leader));
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    while (!stopped.isDone() || answers.size() < 200) {
      answers.add(follower.append(INCREMENT, ""));
      get(answers.get(Math.max(0, answers.size() - 50)));
    }
    assertThat(answers.stream().map(answer -> get(answer).entry().weight()))
        .doesNotHaveDuplicates();
    assertThat(follower.catalog().view("default").get(HITS).weight()).isEqualTo(answers.size());
    loader.add(Contents.megabytes("after", 1));
    assertThat(loader.commit().count()).isEqualTo(64);
    cluster.assertIdentical();
  }
}
