package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.common.net.InetAddresses;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the first release stored must open for ever. Never change the expected values. */
class FormatTest {
  private static final String ENVELOPE = "01 0000000000000001 0000000000000003 0000000000000002";
  private static final String UPLOAD = "0000000000000009";

  @Test
  void readsEveryCommandOfFormat1() throws IOException {
    Map<String, Command> commands =
        Map.of(
            "01 00026e31 0000000000000007",
            new Command.OpenSession("n1", 7),
            "02 2a",
            new Command.Apply(new byte[] {42}),
            "03" + UPLOAD + "00000001 2a",
            new Command.AddPart(9, 1, new byte[] {42}),
            "04" + UPLOAD,
            new Command.CommitWrite(9),
            "05" + UPLOAD + "0006464f4c444544 00044e4f4e45",
            new Command.Pack(9, IndexOptions.DEFAULT),
            "06" + UPLOAD + "000169 01",
            new Command.CommitLoad(9, "i", true, false),
            "07" + UPLOAD,
            new Command.Discard(9));
    for (Map.Entry<String, Command> command : commands.entrySet()) {
      byte[] bytes = HexFormat.of().parseHex((ENVELOPE + command.getKey()).replace(" ", ""));
      assertThat(Proposal.decodeEntry(bytes).get(0))
          .usingRecursiveComparison()
          .withStrictTypeChecking()
          .isEqualTo(new Proposal(1, 3, 2, command.getValue()));
      assertThat(new Proposal(1, 3, 2, command.getValue()).encode()).isEqualTo(bytes);
    }
  }

  @Test
  void readsAGroupOfTheCommandsOfFormat2() throws IOException {
    String raise = "0000001e" + ENVELOPE + "08 00000002";
    String prepare = "00000023" + ENVELOPE + "09 04" + UPLOAD;
    String synonyms = "000132 00000001 00000002 00027476 000174";
    String pack = "00000041" + ENVELOPE + "05" + UPLOAD + synonyms + "0005574f524453 00044e4f4e45";
    IndexOptions words = new IndexOptions(Matching.WORDS, Infix.NONE, List.of(List.of("tv", "t")));
    List<Proposal> group =
        List.of(
            new Proposal(1, 3, 2, new Command.RaiseFormat(2)),
            new Proposal(1, 3, 2, new Command.Prepare(new Command.CommitWrite(9))),
            new Proposal(1, 3, 2, new Command.Pack(9, words)));
    byte[] bytes = HexFormat.of().parseHex(("02" + raise + prepare + pack).replace(" ", ""));
    assertThat(Proposal.decodeEntry(bytes)).isEqualTo(group);
    assertThat(Proposal.encodeEntry(group.stream().map(Proposal::encode).toList()))
        .isEqualTo(bytes);
  }

  @Test
  void readsTheCommandsOfFormat3() throws IOException {
    IndexOptions records =
        new IndexOptions(Matching.RELEVANCE, Infix.NONE, List.of(), List.of("f"), Identity.ID);
    Map.of(
            "05" + UPLOAD + "000133 00000005 63 00 01 0166",
            new Command.Pack(9, records),
            "0a" + UPLOAD + "000169 01",
            new Command.CommitLoad(9, "i", true, true))
        .forEach(
            (hex, command) -> {
              byte[] bytes = HexFormat.of().parseHex((ENVELOPE + hex).replace(" ", ""));
              Proposal proposal = new Proposal(1, 3, 2, command);
              assertThat(proposal.encode()).isEqualTo(bytes);
              assertThat(assertDoesNotThrow(() -> Proposal.decodeEntry(bytes)))
                  .containsExactly(proposal);
            });
  }

  /** The folder's snapshot was taken in the middle of a Load, which its log then commits. */
  @Test
  void opensAFolderOfFormat1(@TempDir Path root) throws Exception {
    Path fixture = Path.of(getClass().getResource("/cluster-format-1").toURI());
    Path folder = root.resolve("data");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(fixture.relativize(file).toString()));
      }
    }
    try (ClusterLog log = openAlone(folder)) {
      await().until(log::isServing);
      Change repeat = new Change.Increment("default", new EntryKey("hits", ""), 1);
      assertThat(get(log.append(repeat, "request")).entry().weight()).isEqualTo(1);
      assertThat(Contents.of(log.catalog()))
          .isEqualTo(
              Map.of(
                  "default", List.of(Entry.of("hits", 1), Entry.of("logged", 2)),
                  "other", List.of(Entry.of("loaded", 3))));
    }
  }

  /** An only member dials nobody, so it can listen elsewhere than its folder says. */
  static ClusterLog openAlone(Path folder) throws IOException {
    Member self = Member.parse("n1=127.0.0.1:50052");
    ClusterConfig config =
        new ClusterConfig(
            self,
            List.of(self),
            new InetSocketAddress(InetAddresses.forString("127.0.0.1"), FreePorts.next()),
            folder,
            null,
            new ClusterConfig.Plaintext(member -> true),
            EmbeddedCluster.forLoad(Duration.ofMillis(200)));
    return ClusterLog.open(config, CompactionPolicy.forHeap());
  }
}
