package dev.prefixd.server.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.store.Backups;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.ListIndexesRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * What a released jar stored, and what it answered from that. The data folder, the backup and the
 * cluster node's folder hold the same indexes: one of every kind, with tags, aliases, ids, synonyms
 * and pending changes. The requests include cursors that the release gave. {@link ReleaseRecorder}
 * makes these files, and nothing may change them afterwards.
 */
public record ReleaseFixture(Path files) {
  static final String DATA = "data.zip";
  static final String BACKUP = "backup";
  static final String CLUSTER_NODE = "cluster-node.zip";
  static final String ANSWERS = "answers.tsv.gz";
  static final String LATER = "later-writes-and-answers.tsv.gz";

  /** By fixture, the fields that answers have gained since its release. */
  private static final Map<String, Set<String>> LATER_FIELDS =
      Map.of(
          "release-1.0.0", Set.of("highlights", "identity"), "release-1.1.0", Set.of("identity"));

  /** Opens the folder under test, which happens several times. */
  public interface Opener {
    ChangeLog open() throws IOException;
  }

  public static List<ReleaseFixture> all() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/fixtures"))) {
      return folders
          .filter(folder -> folder.getFileName().toString().startsWith("release-"))
          .map(ReleaseFixture::new)
          .toList();
    }
  }

  public void unpackData(Path folder) throws IOException {
    unzip(DATA, folder);
  }

  public void restoreBackup(Path folder) throws IOException {
    Backups.restore(files.resolve(BACKUP), folder);
  }

  /** The node is the only member of its cluster, as n1=127.0.0.1:50052. */
  public void unpackClusterNode(Path folder) throws IOException {
    unzip(CLUSTER_NODE, folder);
  }

  /** Expects the release's answers at first, after a compaction, and after a restart. */
  public void assertSameAnswers(Opener opener) throws IOException {
    List<Exchange> answers = Exchange.read(files.resolve(ANSWERS));
    try (TestServer server = serve(opener)) {
      replay(server, answers, "as opened");
      var list = server.indexes().listIndexes(ListIndexesRequest.getDefaultInstance());
      for (IndexInfo index : list.getIndexesList()) {
        server.indexes().compact(CompactRequest.newBuilder().setName(index.getName()).build());
      }
      replay(server, answers, "after a compaction");
    }
    try (TestServer server = serve(opener)) {
      replay(server, answers, "after a restart");
    }
  }

  /** Writes to the old data as the release did, and expects the same outcomes and answers. */
  public void assertSameAnswersAfterWrites(Opener opener) throws IOException {
    try (TestServer server = serve(opener)) {
      replay(server, Exchange.read(files.resolve(LATER)), "among later writes");
    }
  }

  private static TestServer serve(Opener opener) throws IOException {
    return new TestServer(TestServer.Transport.IN_PROCESS, opener.open(), builder -> {});
  }

  private void replay(TestServer server, List<Exchange> recorded, String when) {
    assertThat(recorded).isNotEmpty();
    Set<String> later = LATER_FIELDS.getOrDefault(files.getFileName().toString(), Set.of());
    for (Exchange expected : recorded) {
      assertThat(Exchange.make(server.channel(), expected.request(), later))
          .as(when)
          .isEqualTo(expected);
    }
  }

  private void unzip(String name, Path folder) throws IOException {
    try (var in = new ZipInputStream(Files.newInputStream(files.resolve(name)))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(in, file);
      }
    }
  }
}
