package dev.prefixd.server.index;

import static dev.prefixd.server.index.Examples.matched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The life cycle of bases: compaction, its failures, checkpoints and who releases what. */
class CatalogTest {
  private static final String DEFAULT = Catalog.DEFAULT_INDEX;
  private static final int THRESHOLD = 10;
  private static final CompactionPolicy POLICY = new CompactionPolicy(THRESHOLD, 1000, 20_000, 512);

  private final TrackedBlobs blobs = new TrackedBlobs();
  private final Queue<Runnable> compactions = new ArrayDeque<>();
  private final Catalog catalog = new Catalog(blobs, POLICY, compactions::add);

  @Test
  void compactionStartsByItselfAndChangesNoAnswer() throws IOException {
    putEach(DEFAULT, 0, THRESHOLD);
    View before = catalog.view(DEFAULT);
    assertThat(compactions).hasSize(1);

    compactions.remove().run();

    View after = catalog.view(DEFAULT);
    assertThat(before.stats().pendingChanges()).isEqualTo(THRESHOLD);
    assertThat(after.stats().pendingChanges()).isZero();
    assertThat(after.revision()).isEqualTo(before.revision());
    assertThat(contents(after)).hasSize(THRESHOLD).isEqualTo(contents(before));
  }

  @Test
  void clicksOnLargeRecordsMakeACompactionDueBeforeCheckpointsGrow() {
    try (TestIndex index = TestIndex.in(catalog, IndexOptions.DEFAULT)) {
      ByteString payload = ByteString.copyFrom(new byte[(int) POLICY.maxBytes() / 2]);
      Entry first = new Entry("a", "", 1, payload, List.of(), List.of());
      Entry second = first.withTerm("b");
      index.load(List.of(first, second), true);
      for (int click = 0; click < 3; click++) {
        index.apply(new Change.Increment(TestIndex.NAME, first.key(), 1));
      }
      assertThat(compactions).isEmpty();

      index.apply(new Change.Increment(TestIndex.NAME, second.key(), 1));
      compactions.remove().run();

      assertThat(index.view().stats().pendingChanges()).isZero();
    }
  }

  @Test
  void aWriterThatNoLogHoldsBackCompactsBeforeTheHeapIsFull() throws IOException {
    for (int i = 0; i < 2000; i++) {
      putEach(DEFAULT, i, i + 1);
      assertThat(catalog.view(DEFAULT).pendingBytes()).isLessThan(7 * POLICY.maxBytes());
    }
    runCompactions();

    assertThat(contents(catalog.view(DEFAULT))).isEqualTo(entries(0, 2000));
    assertThat(blobs.live).hasSize(1);
  }

  @Test
  void manyIndexesShareOneMemoryBudget() throws IOException {
    for (int i = 0; i < 100; i++) {
      apply(new Change.CreateIndex("i" + i, IndexOptions.DEFAULT));
      putEach("i" + i, 0, THRESHOLD - 1);
    }

    long pending =
        catalog.stats().stream().mapToLong(s -> catalog.view(s.name()).pendingBytes()).sum();
    assertThat(pending).isLessThan(6 * POLICY.maxBytes());
  }

  @Test
  void anIndexCanBeEmptiedOrDeletedWhileNothingCanBePacked() throws IOException {
    List<Change> ways =
        List.of(
            new Change.DeleteIndex("big"),
            new Change.DeletePrefix("big", "", true),
            new Change.Load("big", true, Base.empty(IndexOptions.DEFAULT)));
    for (Change way : ways) {
      Catalog full = new Catalog(blobs, new CompactionPolicy(1000, 8, 1000, 512), task -> {});
      var pending = entries(0, 5);
      List<Checkpoint.IndexImage> images = new ArrayList<>();
      for (String name : List.of("big", "b", "c", "d", "e", "f")) {
        images.add(
            new Checkpoint.IndexImage(
                name, Base.empty(IndexOptions.DEFAULT), pending, List.of(), 1));
      }
      full.restore(new Checkpoint(1, images, RequestLedger.Image.EMPTY));
      blobs.failOnce();
      assertThatThrownBy(() -> full.apply(2, new Write(new Change.Put("b", pending), "", 0)))
          .hasMessage("disk full");
      blobs.failOnce();

      assertThat(full.apply(2, new Write(way, "", 0)).revision()).isEqualTo(2);
    }
  }

  @Test
  void anErrorReachesWhoeverWaits() {
    TrackedBlobs.Action outOfMemory =
        () -> {
          throw new OutOfMemoryError("no room");
        };
    try (MemoryLog log = new MemoryLog(new Catalog(blobs, POLICY))) {
      log.append(new Change.Put(DEFAULT, entries(0, 1)), "").join();

      blobs.onCreate = outOfMemory;
      var put = log.append(new Change.Put(DEFAULT, entries(0, 2 * THRESHOLD)), "");
      assertThat(put)
          .failsWithin(Duration.ofSeconds(30))
          .withThrowableThat()
          .withMessageContaining("no room");

      blobs.onCreate = outOfMemory;
      assertThat(log.compact(DEFAULT))
          .failsWithin(Duration.ofSeconds(30))
          .withThrowableThat()
          .withMessageContaining("no room");
    }
  }

  @Test
  void aLargeMergeGoesStraightIntoABaseAndOvertakesACompaction() throws IOException {
    putEach(DEFAULT, 0, THRESHOLD);
    blobs.onCreate =
        () -> {
          Outcome outcome = apply(new Change.Load(DEFAULT, false, base(DEFAULT, entries(5, 500))));
          assertThat(outcome.count()).isEqualTo(495);
        };

    compactions.remove().run();

    assertThat(catalog.view(DEFAULT).stats().pendingChanges()).isZero();
    assertThat(contents(catalog.view(DEFAULT))).isEqualTo(entries(0, 500));
    assertThat(blobs.live).hasSize(1);
  }

  @Test
  void anEntryWithManyKeysGoesStraightIntoABase() throws IOException {
    apply(new Change.CreateIndex("s", new IndexOptions(Matching.FOLDED, Infix.SUBSTRINGS)));
    List<String> aliases = List.of("ab".repeat(2000) + "z");
    Entry entry = new Entry("t", "", 1, ByteString.EMPTY, List.of("x", "y"), aliases);

    apply(new Change.Put("s", List.of(entry)));

    View view = catalog.view("s");
    assertThat(view.stats().pendingChanges()).isZero();
    SuggestQuery query =
        new SuggestQuery(Match.prefix("bz"), new TagFilter(List.of("y"), List.of()), 5, 0, false);
    assertThat(view.suggest(query, StopCheck.NONE))
        .containsExactly(matched(entry, 0, aliases.get(0), 3999, 4001));
  }

  @Test
  void aFailedCompactionLosesNothingAndIsTriedAgain() throws IOException {
    List<String> failures = new ArrayList<>();
    catalog.addListener(
        new Compactor.Listener() {
          @Override
          public void compactionFailed(String index, Exception cause) {
            failures.add(index + ": " + cause.getMessage());
          }
        });
    putEach(DEFAULT, 0, THRESHOLD);
    blobs.failOnce();
    compactions.remove().run();

    assertThat(compactions).isEmpty();
    putEach(DEFAULT, THRESHOLD, 2 * THRESHOLD + 1);
    runCompactions();

    assertThat(failures).containsExactly("default: disk full");
    assertThat(catalog.view(DEFAULT).stats().pendingChanges()).isZero();
    assertThat(contents(catalog.view(DEFAULT))).isEqualTo(entries(0, 2 * THRESHOLD + 1));
  }

  @Test
  void aWriteThatCannotBeStoredLeavesNoTrace() throws IOException {
    putEach(DEFAULT, 0, 3);
    blobs.failOnce();

    assertThatThrownBy(() -> apply(new Change.Put(DEFAULT, entries(0, 500))))
        .hasMessage("disk full");

    assertThat(catalog.revision()).isEqualTo(3);
    assertThat(contents(catalog.view(DEFAULT))).isEqualTo(entries(0, 3));
  }

  @Test
  void everyBlobIsReleasedOnceItsIndexIsGone() throws IOException {
    apply(new Change.CreateIndex("a", new IndexOptions(Matching.EXACT, Infix.WORDS)));
    apply(new Change.Load("a", false, base("a", entries(0, 300))));
    apply(new Change.Load("a", false, base("a", entries(200, 400))));
    apply(new Change.Load("a", false, base("a", entries(400, 402))));
    Base stale = base("a", entries(0, 9));
    putEach("a", 402, 402 + THRESHOLD);
    View kept = catalog.view("a");
    blobs.onCreate = () -> apply(new Change.DeleteIndex("a"));
    compactions.remove().run();
    apply(new Change.CreateIndex("a", IndexOptions.DEFAULT));

    assertThatThrownBy(() -> apply(new Change.Load("a", true, stale)))
        .hasMessageContaining("recreated with other options");

    assertThat(blobs.live).isEmpty();
    assertThat(contents(kept)).isEqualTo(entries(0, 402 + THRESHOLD));
  }

  @Test
  void aCheckpointRestoresPendingChangesAndIgnoresLaterChanges() throws IOException {
    apply(new Change.Put(DEFAULT, entries(0, 50)));
    apply(new Change.DeletePrefix(DEFAULT, "term 001", false));
    putEach(DEFAULT, 15, 18);
    apply(new Change.Delete(DEFAULT, List.of(entries(30, 31).get(0).key())));
    View view = catalog.view(DEFAULT);
    Checkpoint checkpoint = catalog.checkpoint();
    putEach(DEFAULT, 60, 62);

    Catalog restored = new Catalog(new HeapBlobStore(), POLICY, task -> {});
    restored.restore(checkpoint);

    assertThat(restored.revision()).isEqualTo(view.revision());
    assertThat(contents(restored.view(DEFAULT))).hasSize(42).isEqualTo(contents(view));
    IndexAudit.check(restored.view(DEFAULT));
  }

  @Test
  void restoringOverdueChangesNeedsNoRoomForABase() throws IOException {
    Base empty = Base.empty(IndexOptions.DEFAULT);
    List<Entry> pending = entries(0, 20 * THRESHOLD);
    var image = new Checkpoint.IndexImage(DEFAULT, empty, pending, List.of(), 1);
    blobs.failOnce();

    catalog.restore(new Checkpoint(9, List.of(image), RequestLedger.Image.EMPTY));

    assertThat(contents(catalog.view(DEFAULT))).isEqualTo(pending);
    assertThat(compactions).hasSize(1);
  }

  @Test
  void keysOfAnotherFoldingVersionAreRebuiltFromTheTerms() throws IOException {
    // Exact keys under a trailer that claims folding: what older rules would have left behind.
    apply(new Change.CreateIndex("old", new IndexOptions(Matching.EXACT, Infix.NONE)));
    Bytes exact = base("old", List.of(Entry.of("Zürich", 2), Entry.of("bern", 1))).blob().bytes();
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    exact.writeTo(copy, 0, exact.length());
    byte[] bytes = copy.toByteArray();
    bytes[bytes.length - 2] = 1;
    Base outdated = Base.open(blobs.track(Bytes.of(bytes)));
    Checkpoint.IndexImage image =
        new Checkpoint.IndexImage(DEFAULT, outdated, List.of(), List.of(), 1);

    catalog.restore(new Checkpoint(9, List.of(image), RequestLedger.Image.EMPTY));

    assertThat(catalog.view(DEFAULT).count("zur")).isEqualTo(1);
    assertThat(contents(catalog.view(DEFAULT)))
        .containsExactly(Entry.of("bern", 1), Entry.of("Zürich", 2));
    assertThat(blobs.live).doesNotContain(outdated.blob());
  }

  @Test
  void aRejectedChangeUsesItsRevisionAndWakesWaiters() {
    CompletableFuture<Void> first = catalog.whenReached(1);
    CompletableFuture<Void> second = catalog.whenReached(2);

    assertThatThrownBy(() -> apply(new Change.Put("missing", entries(0, 1))))
        .isInstanceOf(RejectedException.class);

    assertThat(first).isCompleted();
    assertThat(second).isNotDone();
    assertThat(catalog.whenReached(1)).isCompleted();
  }

  private void runCompactions() {
    while (!compactions.isEmpty()) {
      compactions.remove().run();
    }
  }

  private Outcome apply(Change change) throws IOException {
    return catalog.apply(catalog.revision() + 1, new Write(change, "", 0));
  }

  private void putEach(String index, int from, int to) throws IOException {
    for (Entry entry : entries(from, to)) {
      apply(new Change.Put(index, List.of(entry)));
    }
  }

  private Base base(String index, List<Entry> entries) throws IOException {
    try (BaseBuilder builder = catalog.newBase(index)) {
      for (Entry entry : entries) {
        builder.add(entry);
      }
      return builder.finish();
    }
  }

  private static List<Entry> entries(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> Entry.of("term %04d".formatted(i), i)).toList();
  }

  private static List<Entry> contents(View view) {
    return ImmutableList.copyOf(view.search(SearchQuery.of(Match.prefix("")), StopCheck.NONE));
  }
}
