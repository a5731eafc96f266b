package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.Rejections.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.model.RejectedException.Reason;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotResult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Messages from peers that Ratis alone would mishandle. */
class PeerFilterTest {
  @TempDir Path root;
  private EmbeddedCluster cluster;

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void aNodeOnAnothersAddressDoesNotAnswerForIt() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3").startAll();
    String leader = cluster.leader();
    String dead = cluster.followers().get(0);
    String misplaced = cluster.followers().get(1);
    // Being behind, it cannot be elected, and so make a true majority with the old leader.
    cluster.stop(misplaced);
    cluster.put(leader, "missed");
    cluster.stop(dead);
    cluster.listenAt(misplaced, cluster.member(dead));
    cluster.open(misplaced);

    // A new process asks for votes at once, over connections that have no back-off.
    cluster.stop(leader);
    cluster.open(leader);
    assertRejected(Reason.UNAVAILABLE, "majority", () -> cluster.put(leader, "uncommitted"));
    assertThat(cluster.terms(misplaced)).isEmpty();
    try (FakePeer peer = new FakePeer(cluster, leader, dead)) {
      assertThatThrownBy(() -> peer.requestVote(cluster.member(dead)))
          .hasMessageContaining("refuses a message for " + cluster.member(dead));
    }
  }

  @Test
  void aNodeStopsServingAtTheFirstChunkOfASnapshot() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2").startAll();
    cluster.stop("n2");
    try (FakePeer peer = new FakePeer(cluster, "n2", "n1")) {
      assertThat(cluster.node("n1").isServing()).isTrue();
      peer.sendChunk("unfinished", 0);
      await().until(() -> !cluster.node("n1").isServing());
    }
  }

  @Test
  void aDeposedLeaderDoesNotEndItsSuccessorsTransfer() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2").startAll();
    cluster.stop("n2");
    File scratch = cluster.folder("n1").resolve("scratch").toFile();
    try (FakePeer peer = new FakePeer(cluster, "n2", "n1")) {
      peer.sendChunk("current", 0);
      for (int number = 0; number < 2; number++) {
        InstallSnapshotReplyProto reply = peer.sendChunk("stale", number, FakePeer.FAR - 1);
        assertThat(reply.getResult()).isEqualTo(InstallSnapshotResult.NOT_LEADER);
        assertThat(reply.getTerm()).isEqualTo(FakePeer.FAR);
      }
      assertThat(peer.sendChunk("current", 1).getResult()).isEqualTo(InstallSnapshotResult.SUCCESS);
      assertThat(scratch.list()).containsExactly("snapshot-current");
    }
  }

  @Test
  void aSnapshotTransferThatBreaksLeavesNoFiles() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2").startAll();
    cluster.stop("n2");
    File scratch = cluster.folder("n1").resolve("scratch").toFile();
    try (FakePeer peer = new FakePeer(cluster, "n2", "n1")) {
      peer.sendChunk("first", 0);
      peer.sendChunk("second", 0);
      peer.sendChunk("second", 1);
      assertThat(scratch.list()).containsExactly("snapshot-second");

      await().until(() -> scratch.list().length == 0);
      // It would otherwise install a snapshot that lacks its first files.
      assertThatThrownBy(() -> peer.sendChunk("second", 2)).hasMessageContaining("discarded");
      assertThat(scratch.list()).isEmpty();
    }
  }
}
