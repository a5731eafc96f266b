package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.cluster.disk.NodeFolder;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.store.BackupStream;
import dev.prefixd.server.store.LocalLog;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ratis.util.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a node makes of the folder and the seed that it is started with. */
class FoundingTest {
  @TempDir Path root;
  private EmbeddedCluster cluster;

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void aBackupSeedsAClusterAndItsRevisionsGoOn() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.seed = backupOf("packed", "pending");
    cluster.startAll();
    assertThat(cluster.terms("n3")).containsExactly("packed", "pending");
    assertThat(cluster.put("n2", "new").revision()).isGreaterThan(40);

    cluster.wipe("n3");
    cluster.stop("n1");
    cluster.startAll().assertIdentical();
    assertThat(cluster.terms("n3")).containsExactly("new", "packed", "pending");

    cluster.wipe("n2");
    cluster.seed = backupOf("other", "data");
    cluster.open("n2");
    await().until(() -> cluster.problem("n2").contains("was not founded with this --seed"));
  }

  @Test
  void foundersWaitForEachOtherAndDoNotMixSeeds() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2");
    cluster.seed = backupOf("packed", "pending");
    cluster.open("n1");
    await().until(() -> cluster.problem("n1").contains("cannot reach " + cluster.member("n2")));
    cluster.seed = null;
    cluster.open("n2");
    await().until(() -> Stream.of("n1", "n2").allMatch(id -> cluster.problem(id).contains("seed")));
    assertThat(cluster.nodes()).noneMatch(ClusterLog::isServing);
  }

  @Test
  void aNodeToAddThatStartsBeforeTheClusterIsFoundedWaitsForIt() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.open("n1", "n1", "n2");
    cluster.open("n3", "n1", "n3");
    await().until(() -> cluster.problem("n3").contains("n1 was started with other --peers"));

    cluster.open("n2", "n1", "n2");
    await().until(() -> cluster.problem("n3").contains("n3 is not a member"));
    cluster.node("n1").membership().add(cluster.member("n3"));
    cluster.awaitHealthy("n3");
    assertThat(cluster.put("n3", "added").count()).isEqualTo(1);
  }

  @Test
  void aFolderIsEitherASingleServersOrOneNodes() throws IOException {
    cluster = new EmbeddedCluster(root, "n1");
    Path folder = cluster.folder("n1");
    LocalLog.open(folder, CompactionPolicy.forHeap()).close();
    assertRefused("single server's data");

    FileUtils.deleteFully(folder);
    cluster.startAll().stop("n1");
    assertThatIOException()
        .isThrownBy(() -> LocalLog.open(folder, CompactionPolicy.forHeap()))
        .withMessageContaining("cluster");
    Member owner = cluster.member("n1");
    cluster.place("n1");
    assertRefused("belongs to " + owner);
    Files.delete(folder.resolve(NodeFolder.MARKER));
    assertRefused("give the node an empty folder");
  }

  @Test
  void refusesAnAddressOrAFolderInUse() throws IOException {
    cluster = new EmbeddedCluster(root, "n1");
    int port = cluster.member("n1").resolve().getPort();
    try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      assertRefused("cannot listen for peers on 127.0.0.1:" + taken.getLocalPort());
    }
    cluster.startAll();
    assertRefused(cluster.folder("n1").toString());
  }

  @Test
  void cutsATornEntryButRefusesOtherDamage() throws IOException {
    cluster = new EmbeddedCluster(root, "n1");
    cluster.startAll().put("n1", "kept");
    cluster.stop("n1");
    Path segment = find("log_inprogress_");
    byte[] whole = Files.readAllBytes(segment);

    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;
    Files.write(segment, flipped);
    assertRefused(NodeFolder.REMEDY);

    // The first two of an entry's hundred bytes, in space that was filled with zeros.
    byte[] torn = Arrays.copyOf(whole, whole.length + 4096);
    System.arraycopy(new byte[] {100, 8, 1}, 0, torn, whole.length, 3);
    Files.write(segment, torn);
    assertThat(cluster.startAll().terms("n1")).containsExactly("kept");
  }

  @Test
  void refusesToStartWithoutItsSnapshotOrItsLog() throws IOException {
    cluster = new EmbeddedCluster(root, "n1");
    cluster.startAll().write("n1", new Change.Put("default", Contents.megabytes("a", 5)), "");
    get(cluster.node("n1").compact("default"));
    cluster.stop("n1");
    FileUtils.deleteFully(cluster.folder("n1").resolve("snapshots"));
    assertRefused("no snapshot holds what came before");
    FileUtils.deleteFully(cluster.folder("n1").resolve("raft"));
    assertRefused("is missing");
  }

  private void assertRefused(String words) {
    assertThatIOException().isThrownBy(() -> cluster.open("n1")).withMessageContaining(words);
  }

  private Path find(String prefix) throws IOException {
    try (Stream<Path> files = Files.walk(cluster.folder("n1"))) {
      return files.filter(f -> f.getFileName().toString().startsWith(prefix)).findAny().get();
    }
  }

  /** A single server's backup at revision 40. */
  private Path backupOf(String packed, String pending) throws IOException {
    Path backup = root.resolve(packed + ".backup");
    try (LocalLog single = LocalLog.open(root.resolve(packed), CompactionPolicy.forHeap());
        OutputStream out = Files.newOutputStream(backup)) {
      get(single.append(new Change.Put("default", List.of(Entry.of(packed, 1))), ""));
      get(single.compact("default"));
      while (single.catalog().revision() < 40) {
        get(single.append(new Change.Put("default", List.of(Entry.of(pending, 1))), ""));
      }
      BackupStream chunks = new BackupStream(single.catalog().checkpoint());
      for (ByteString chunk; (chunk = chunks.next()) != null; ) {
        chunk.writeTo(out);
      }
    }
    return backup;
  }
}
