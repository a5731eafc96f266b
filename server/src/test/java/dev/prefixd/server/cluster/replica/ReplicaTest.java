package dev.prefixd.server.cluster.replica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.cluster.Contents;
import dev.prefixd.server.cluster.disk.SnapshotFolder;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.store.format.FileBlobStore;
import dev.prefixd.server.store.format.WriteCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ratis.server.protocol.TermIndex;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The state machine alone, fed the awkward logs that retries and crashes can leave. */
class ReplicaTest {
  private static final EntryKey HITS = new EntryKey("hits", "");
  private static final Command INCREMENT =
      new Command.Apply(
          WriteCodec.encode(new Write(new Change.Increment("default", HITS, 1), "", 0)));

  @TempDir Path root;
  private final List<String> heard = new ArrayList<>();
  private FileBlobStore blobs;
  private Catalog catalog;
  private Replica replica;
  private SnapshotFolder snapshots;
  private long position;

  @BeforeEach
  void start() throws IOException {
    blobs = FileBlobStore.open(root.resolve("live"));
    blobs.deleteUnopened();
    catalog = new Catalog(blobs, CompactionPolicy.forHeap(), Runnable::run);
    replica = new Replica(catalog, blobs, Runnable::run, Runnable::run);
    snapshots = new SnapshotFolder(root.resolve("snapshots"), root.resolve("scratch"), blobs);
    snapshots.loadInto(replica);
  }

  @Test
  void appliesEachProposalOnceInWhateverOrderItsCopiesCome() throws IOException {
    long session = open("n1", 7);
    for (long sequence : new long[] {2, 1, 2, 3, 1}) {
      apply(session, sequence, 1, INCREMENT);
    }
    assertThat(hits()).isEqualTo(3);
  }

  @Test
  void eachWriteOfAGroupHasItsOwnRevisionAndOutcome() throws IOException {
    long session = open("n1", 7);
    apply(session, 1, 1, new Command.RaiseFormat(2));
    Command refused =
        new Command.Apply(WriteCodec.encode(new Write(new Change.DeleteIndex("absent"), "", 0)));
    Proposal first = new Proposal(session, 2, 1, INCREMENT);
    applyGroup(first, new Proposal(session, 3, 1, refused), new Proposal(session, 4, 1, INCREMENT));
    assertThat(heard).endsWith("3", "NOT_FOUND", "5");

    // A group that is sent again may be made up differently.
    restartFromSnapshot();
    assertThat(replica.format()).isEqualTo(2);
    applyGroup(first, new Proposal(session, 5, 1, INCREMENT));
    apply(session, 6, 1, INCREMENT);
    assertThat(heard).endsWith("5", "7", "8");
    assertThat(hits()).isEqualTo(4);
  }

  @Test
  void keepsTheSnapshotThatWasArrivingWhenRatisHadDeletedTheOldOne() throws IOException {
    apply(open("n1", 7), 1, 1, INCREMENT);
    restartFromSnapshot();
    Files.move(root.resolve("snapshots"), root.resolve("scratch/snapshot-id"));
    snapshots.keepIncoming("id", TermIndex.valueOf(1, position));
    start();
    assertThat(hits()).isEqualTo(1);
  }

  @Test
  void ignoresWhatItsSenderHasGivenUpOn() throws IOException {
    long session = open("n1", 7);
    apply(session, 1, 1, INCREMENT);
    apply(session, 3, 3, INCREMENT);
    apply(session, 1, 1, INCREMENT);
    apply(session, 2, 1, INCREMENT);
    assertThat(hits()).isEqualTo(2);
  }

  @Test
  void recognisesACopyAfterASnapshot() throws IOException {
    long session = open("n1", 7);
    apply(session, 2, 1, INCREMENT);
    restartFromSnapshot();
    assertThat(open("n1", 7)).isEqualTo(session);
    apply(session, 2, 1, INCREMENT);
    assertThat(hits()).isEqualTo(1);
    apply(session, 1, 1, INCREMENT);
    assertThat(hits()).isEqualTo(2);
  }

  @Test
  void lateEntriesOfADeadProcessDoubleNothing() throws IOException {
    long dead = open("n1", 7);
    apply(dead, 1, 1, INCREMENT);
    long living = open("n1", 8);
    open("n1", 7);
    apply(dead, 1, 1, INCREMENT);
    apply(living, 1, 1, INCREMENT);
    assertThat(hits()).isEqualTo(1);
    assertThat(heard).endsWith("ended " + dead, "ended " + living);
  }

  @Test
  void requestIdsDoNotAgeByTheClocksOfSenders() throws IOException {
    long session = open("n1", 7);
    for (int i = 0; i < 100; i++) {
      String request = i == 0 || i == 99 ? "repeated" : "";
      Write write = new Write(new Change.Increment("default", HITS, 1), request, i % 2 * 10_000L);
      apply(session, i, i, new Command.Apply(WriteCodec.encode(write)));
    }
    assertThat(hits()).isEqualTo(99);
  }

  @Test
  void finishesALoadThatSnapshotsInterruptAtEveryStep() throws IOException {
    long session = open("n1", 7);
    long sequence = 1;
    for (Command step : List.of(part(0, "a"), part(1, "b"), pack())) {
      apply(session, sequence++, 1, step);
      restartFromSnapshot();
      assertThat(catalog.view("default").count("")).isZero();
    }
    apply(session, sequence, 1, new Command.CommitLoad(5, "default", false, false));
    assertThat(Contents.of(catalog).get("default"))
        .containsExactly(Entry.of("a", 1), Entry.of("b", 1));
    assertThat(catalog.revision()).isEqualTo(position);
    assertThat(liveFiles()).hasSize(1);
  }

  @Test
  void aNodeThatRestartsDropsItsOwnUploadsOnly() throws IOException {
    apply(open("n1", 7), 1, 1, part(0, "a"));
    apply(open("n2", 9), 1, 1, new Command.AddPart(6, 0, new byte[] {1}));
    open("n1", 8);
    assertThat(replica.uploads()).extracting(Replica.UploadInfo::node).containsExactly("n2");
    assertThat(liveFiles()).hasSize(1);
  }

  @Test
  void aDiscardedLoadCannotGoOnAndLeavesNoFile() throws IOException {
    long session = open("n1", 7);
    apply(session, 1, 1, part(0, "a"));
    apply(session, 2, 1, pack());
    apply(open("n2", 9), 1, 1, new Command.Discard(5));
    apply(session, 3, 1, part(1, "b"));
    apply(session, 4, 1, new Command.CommitLoad(5, "default", false, false));
    assertThat(heard).endsWith("UNAVAILABLE", "UNAVAILABLE");
    assertThat(catalog.revision()).isZero();
    assertThat(liveFiles()).isEmpty();
  }

  @Test
  void detectsAFlippedByteInEachFileOfASnapshot() throws IOException {
    apply(open("n1", 7), 1, 1, part(0, "a"));
    restartFromSnapshot();
    assertThat(snapshots.getLatestSnapshot().getFiles()).hasSize(3);
    for (var file : snapshots.getLatestSnapshot().getFiles()) {
      byte[] good = Files.readAllBytes(file.getPath());
      byte[] bad = good.clone();
      bad[bad.length / 2] ^= 1;
      Files.write(file.getPath(), bad);
      assertThatIOException().isThrownBy(this::start).withMessageContaining("damaged");
      Files.write(file.getPath(), good);
    }
  }

  @Test
  void keepsItsSnapshotIfItDiesWhileRatisSwapsTheFolder() throws IOException {
    apply(open("n1", 7), 1, 1, INCREMENT);
    restartFromSnapshot();
    Files.move(root.resolve("snapshots"), root.resolve("snapshots.tmp20260101-120000_000"));
    start();
    assertThat(hits()).isEqualTo(1);
  }

  @Test
  void refusesEntriesFromANewerVersion() {
    byte[] entry = new Proposal(1, 1, 1, new Command.Discard(1)).encode();
    for (int offset : new int[] {0, 25}) {
      byte[] newer = entry.clone();
      newer[offset] = 99;
      assertThatIOException()
          .isThrownBy(() -> Proposal.decodeEntry(newer))
          .withMessageContaining("upgrade this node");
    }
  }

  private static Command part(int number, String term) {
    return new Command.AddPart(5, number, WriteCodec.encodeEntries(List.of(Entry.of(term, 1))));
  }

  private static Command pack() {
    return new Command.Pack(5, IndexOptions.DEFAULT);
  }

  private long open(String node, long process) throws IOException {
    apply(-1, 0, 0, new Command.OpenSession(node, process));
    return Long.parseLong(heard.get(heard.size() - 1));
  }

  private void apply(long session, long sequence, long floor, Command command) throws IOException {
    applyGroup(new Proposal(session, sequence, floor, command));
  }

  private void applyGroup(Proposal... proposals) throws IOException {
    byte[] entry = Proposal.encodeEntry(Stream.of(proposals).map(Proposal::encode).toList());
    for (Replica.Result result :
        replica.apply(++position, position, Proposal.decodeEntry(entry), any -> true)) {
      if (result instanceof Replica.Applied applied) {
        heard.add(Long.toString(applied.outcome().revision()));
      } else if (result instanceof Replica.Rejected rejected) {
        heard.add(rejected.reason().reason().name());
      } else {
        heard.add("ended " + result.proposal().session());
      }
    }
  }

  private void restartFromSnapshot() throws IOException {
    snapshots.save(TermIndex.valueOf(1, position), replica.image());
    start();
  }

  private double hits() {
    return catalog.view("default").get(HITS).weight();
  }

  private List<Path> liveFiles() throws IOException {
    blobs.delete(blobs.released());
    try (Stream<Path> files = Files.list(root.resolve("live"))) {
      return files.toList();
    }
  }
}
