package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static dev.prefixd.server.cluster.ProcessCluster.IDS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.cluster.disk.LogSegments;
import dev.prefixd.server.cluster.disk.NodeFolder;
import dev.prefixd.server.cluster.disk.SnapshotFolder;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.store.format.FileBlobStore;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Processes of the packaged jar lose all that they had not synced. */
class PowerCutIT {
  @TempDir Path root;

  @Test
  void aVoteThatWasGivenIsRemembered() throws IOException {
    try (EmbeddedCluster cluster = new EmbeddedCluster(root, "n1", "n2").startAll()) {
      cluster.stop("n1");
      cluster.stop("n2");
      PowerCut cut = new PowerCut(cluster.folder("n1"));
      try (ServerProcess voter = cluster.launch("n1", cut.recording(Jar.prefixd(), false))) {
        voter.address();
        try (FakePeer candidate = new FakePeer(cluster, "n2", "n1")) {
          assertThat(candidate.requestVote(cluster.member("n1"))).isTrue();
        }
      }
      cut.loseUnsynced();
      assertThat(read(cluster.folder("n1"), "raft-meta"))
          .contains("term=" + FakePeer.FAR, "votedFor=n2");
    }
  }

  @Test
  void aNodeRecoversFromACutAtAnySyncWhileItReceivesASnapshot() throws IOException {
    try (EmbeddedCluster cluster = new EmbeddedCluster(root, "n1", "n2", "n3").startAll()) {
      String leader = cluster.leader();
      String behind = cluster.followers().get(0);
      cluster.put(behind, "old");
      get(cluster.node(behind).compact("default"));
      cluster.stop(behind);
      cluster.write(leader, new Change.Put("default", Contents.megabytes("new", 5)), "");
      await()
          .until(
              () -> {
                cluster.nodes().forEach(node -> get(node.compact("default")));
                return !read(cluster.folder(leader), "log_.*").contains("new0000");
              });

      PowerCut cut = new PowerCut(cluster.folder(behind));
      try (ServerProcess node = cluster.launch(behind, cut.recording(Jar.prefixd(), true));
          PrefixClient client = PrefixClient.connect(node.awaitHealthy().address())) {
        client.defaultIndex().withTimeout(EmbeddedCluster.PATIENCE).put("acknowledged", 1);
      }
      cut.loseUnsynced();
      assertThat(read(cluster.folder(behind), "log_.*")).contains("acknowledged");

      Set<Integer> sizes = new HashSet<>();
      for (PowerCut.Image image : cut.images()) {
        cut.restore(image);
        List<Entry> recovered = recoverSnapshot(cluster, behind);
        assertThat(recovered).as("%s", image).contains(Entry.of("old", 1));
        sizes.add(recovered.size());
      }
      assertThat(sizes).containsExactlyInAnyOrder(1, 1 + 5 * 32);

      // The new snapshot with the old log. A new leader knows nothing of what the node once had.
      cut.restore(cut.images().stream().filter(image -> image.has("incoming-")).findFirst().get());
      List<String> others = new ArrayList<>(IDS);
      others.remove(behind);
      others.forEach(cluster::stop);
      cluster.startAll().put(behind, "afterwards");
      cluster.assertIdentical();
    }
  }

  @FaultsIT.FullRunOnly
  void everyNodeLosesPowerWhileClientsWork() throws IOException {
    try (ProcessCluster cluster = new ProcessCluster(root)) {
      List<PowerCut> cuts = startRecording(cluster);
      try (Workload clients = new Workload(cluster, "power")) {
        for (int outage = 0; outage < 2; outage++) {
          IDS.forEach(id -> cluster.process(id).kill());
          for (PowerCut cut : cuts) {
            cut.loseUnsynced();
          }
          cuts = startRecording(cluster);
          clients.awaitProgress();
        }
        assertThat(HistoryChecker.violations(clients.finish())).isEmpty();
      }
    }
  }

  private List<PowerCut> startRecording(ProcessCluster cluster) throws IOException {
    List<PowerCut> cuts = new ArrayList<>();
    for (String id : IDS) {
      PowerCut cut = new PowerCut(root.resolve(id));
      cuts.add(cut);
      cluster.launch(id, cut.recording(Jar.prefixd(), false));
    }
    cluster.awaitSound();
    return cuts;
  }

  /** All that a start does before Ratis runs, which is too slow to start for every image. */
  private static List<Entry> recoverSnapshot(EmbeddedCluster cluster, String id)
      throws IOException {
    try (NodeFolder folder = NodeFolder.open(cluster.folder(id), cluster.member(id))) {
      FileBlobStore blobs = FileBlobStore.open(folder.live());
      blobs.deleteUnopened();
      try (Catalog catalog = new Catalog(blobs, CompactionPolicy.forHeap())) {
        SnapshotFolder snapshots = new SnapshotFolder(folder.snapshots(), folder.scratch(), blobs);
        snapshots.loadInto(new Replica(catalog, blobs, Runnable::run, Runnable::run));
        LogSegments.prepare(folder.segments(), snapshots.position());
        return Contents.of(catalog).get("default");
      }
    }
  }

  /** The bytes of a node's files of Ratis whose names match. */
  private static String read(Path folder, String names) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder.resolve("raft"))) {
      for (Path file : files.filter(f -> f.getFileName().toString().matches(names)).toList()) {
        text.append(Files.readString(file, ISO_8859_1));
      }
    }
    return text.toString();
  }
}
