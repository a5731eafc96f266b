package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;

import dev.prefixd.server.release.ReleaseFixture;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The folder of a released cluster node opens whole, and gives the answers that it gave. */
class ReleasedNodeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.prefixd.server.release.ReleaseFixture#all")
  void givesTheSameAnswers(ReleaseFixture release) throws IOException {
    release.unpackClusterNode(folder);
    release.assertSameAnswers(this::open);
    release.assertSameAnswersAfterWrites(this::open);
  }

  private ClusterLog open() throws IOException {
    ClusterLog log = FormatTest.openAlone(folder);
    await().until(() -> log.isServing() && log.membership().status().problem() == null);
    return log;
  }
}
