package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Preparation;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Large changes are worked out beside other writes, and give what applying them in turn would. */
class BulkWorkTest {
  private static final int LARGE = 9000;

  private final TrackedBlobs blobs = new TrackedBlobs();
  private final Queue<Runnable> background = new ArrayDeque<>();
  private final Random random = new Random(1);
  private BruteForceIndex model = new BruteForceIndex(IndexOptions.DEFAULT);

  @ParameterizedTest
  @CsvSource({
    "load,100",
    "load,99999",
    "put,100",
    "put,99999",
    "delete,100",
    "prefix,100",
    "prefix,99999",
    "update,100"
  })
  void writesBeforeDuringAndAfterThePreparationAreKept(String kind, int threshold)
      throws IOException {
    TestIndex index = indexOf(2 * LARGE, threshold);
    List<Entry> batch = entries(LARGE + 500, 2 * LARGE + 500, -7);
    Change change =
        switch (kind) {
          case "load" -> new Change.Load(NAME, false, base(index, batch));
          case "put" -> new Change.Put(NAME, batch);
          case "delete" -> new Change.Delete(NAME, batch.stream().map(Entry::key).toList());
          case "prefix" -> new Change.DeletePrefix(NAME, "term 0", false);
          default -> new Change.UpdateIndex(NAME, Matching.WORDS, null, null);
        };
    assertThat(index.catalog().needsPreparing(change)).isTrue();

    Preparation preparation = index.catalog().prepare(change);
    writeSome(index, 30);
    blobs.onCreate = () -> writeSome(index, 300);
    background.remove().run();
    blobs.onCreate = () -> {};
    assertThat(preparation.ready()).isCompleted();
    writeSome(index, 30);
    assertHolds(index);

    int bases = blobs.basesBegun;
    Outcome outcome = index.apply(change);

    assertThat(blobs.basesBegun).as("bases written while other writes wait").isEqualTo(bases);
    switch (kind) {
      case "load" -> batch.forEach(model::put);
      case "put" ->
          assertThat(outcome.count()).isEqualTo(batch.stream().filter(model::put).count());
      case "delete" ->
          assertThat(outcome.count())
              .isEqualTo(batch.stream().map(Entry::key).filter(model::delete).count());
      case "prefix" -> assertThat(outcome.count()).isEqualTo(model.deletePrefix("term 0"));
      default -> model = model.with(TestIndex.WORDS);
    }
    assertHolds(index);
    runBackground();
    assertHolds(index);
    assertThat(blobs.live).containsExactly(index.view().base().blob());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fails", "overtaken", "closed", "not begun", "recreated"})
  void aPreparationThatIsOfNoUseChangesNoResult(String fate) throws IOException {
    TestIndex index = indexOf(100, 100);
    Change.Put put = new Change.Put(NAME, entries(50, LARGE, 3));
    Preparation preparation = index.catalog().prepare(put);
    if (fate.equals("fails")) {
      blobs.failOnce();
    }
    if (!fate.equals("not begun")) {
      runBackground();
    }
    if (fate.equals("overtaken")) {
      index.apply(new Change.DeletePrefix(NAME, "", true));
      model.clear();
    } else if (fate.equals("recreated")) {
      index.apply(new Change.DeleteIndex(NAME));
      index.apply(new Change.CreateIndex(NAME, IndexOptions.DEFAULT));
      model.clear();
    } else if (fate.equals("closed")) {
      preparation.close();
    }

    assertThat(index.apply(put).count())
        .isEqualTo(put.entries().stream().filter(model::put).count());

    CompletableFuture<Void> compacted = index.catalog().compact(NAME);
    runBackground();
    assertThat(compacted).isCompleted();
    assertHolds(index);
    assertThat(blobs.live).containsExactly(index.view().base().blob());
  }

  @Test
  void anUpdateThatFailsOrIsRefusedLeavesTheOldIndexWhole() throws IOException {
    TestIndex index = indexOf(2000, 5000);
    Change update = new Change.UpdateIndex(NAME, null, Infix.SUBSTRINGS, null);
    blobs.failOnce();
    assertThatThrownBy(() -> index.apply(update)).hasMessageContaining("disk full");

    try (Preparation unused = index.catalog().prepare(update)) {
      runBackground();
      Entry tooLong = Entry.of("x".repeat(257), 1);
      index.put(List.of(tooLong));
      model.put(tooLong);
      assertThatThrownBy(() -> index.apply(update))
          .hasMessageContaining("infix: the index holds \"xxx")
          .hasMessageContaining("257 code points");
    }

    assertHolds(index);
    assertThat(blobs.live).containsExactly(index.view().base().blob());
  }

  @Test
  void writersWhoOutrunTheBackgroundWaitInOrderOnTheirOwnIndexAlone() {
    Catalog catalog =
        new Catalog(blobs, new CompactionPolicy(100_000, 1, 50_000, 1 << 20), background::add);
    TestIndex index = TestIndex.in(catalog, IndexOptions.DEFAULT);
    Change next = new Change.Put(NAME, entries(0, 1, 0));
    for (int i = 0; !catalog.needsPreparing(next); i++) {
      index.put(entries(i, i + 1, 0));
    }
    List<Integer> order = new ArrayList<>();
    List<CompletableFuture<Void>> waiting =
        IntStream.range(0, 3)
            .mapToObj(i -> catalog.prepare(next).ready().thenRun(() -> order.add(i)))
            .toList();

    assertThat(order).isEmpty();
    assertThat(catalog.needsPreparing(new Change.Put(Catalog.DEFAULT_INDEX, entries(0, 1, 0))))
        .isFalse();
    assertThat(catalog.needsPreparing(new Change.DeleteIndex(NAME))).isFalse();
    runBackground();
    assertThat(waiting).allMatch(CompletableFuture::isDone);
    assertThat(order).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 99_999})
  void aLargePutNeitherWaitsForAnUpdateNorMakesItStartAgain(int threshold) throws IOException {
    TestIndex index = indexOf(2000, threshold);
    Change update = new Change.UpdateIndex(NAME, Matching.WORDS, null, null);
    Change.Put put = new Change.Put(NAME, entries(1000, 1000 + LARGE, 5));
    Preparation updating = index.catalog().prepare(update);
    blobs.onCreate =
        () -> {
          Preparation putting = index.catalog().prepare(put);
          runBackground();
          assertThat(putting.ready()).isCompleted();
          index.apply(put);
          put.entries().forEach(model::put);
        };
    int bases = blobs.basesBegun;

    runBackground();
    assertThat(updating.ready()).isCompleted();
    index.apply(update);

    assertThat(blobs.basesBegun - bases).isEqualTo(threshold < LARGE ? 2 : 1);
    model = model.with(TestIndex.WORDS);
    assertHolds(index);
    assertThat(blobs.live).containsExactly(index.view().base().blob());
  }

  @Test
  void anIndexWhoseEntriesWereAllDeletedInOneWriteIsCompacted() {
    TestIndex index = indexOf(100, 100);

    index.delete(entries(0, 100, 1).stream().map(Entry::key).toList());
    background.remove().run();

    assertThat(background).isEmpty();
    assertThat(index.view().stats().pendingChanges()).isZero();
    assertThat(blobs.live).isEmpty();
  }

  @Test
  void waitingCallsShareOneCompaction() {
    TestIndex index = indexOf(100, 1000);
    writeSome(index, 5);
    int bases = blobs.basesBegun;
    List<CompletableFuture<Void>> calls =
        Stream.generate(() -> index.catalog().compact(NAME)).limit(5).toList();

    assertThat(background).hasSize(1);
    runBackground();
    assertThat(calls).allMatch(CompletableFuture::isDone);
    assertThat(blobs.basesBegun).isEqualTo(bases + 1);
  }

  @Test
  void anIdleIndexPacksItsChangesAndABusyOneDoesNot() {
    TestIndex index = indexOf(100, 1000);
    for (int second = 0; second < 30; second++) {
      writeSome(index, 1);
      index.catalog().tick();
    }
    assertThat(background).isEmpty();

    for (int second = 0; second < 10; second++) {
      index.catalog().tick();
    }
    runBackground();

    assertThat(index.view().stats().pendingChanges()).isZero();
    assertThat(index.view().pendingBytes()).isZero();
  }

  private TestIndex indexOf(int size, int threshold) {
    Catalog catalog =
        new Catalog(
            blobs, new CompactionPolicy(threshold, 1000, 1 << 26, 1 << 20), background::add);
    TestIndex index = TestIndex.in(catalog, IndexOptions.DEFAULT);
    index.load(entries(0, size, 1), true);
    entries(0, size, 1).forEach(model::put);
    return index;
  }

  /** Puts and deletions, both of keys that the large changes have and of others. */
  private void writeSome(TestIndex index, int count) {
    for (int i = 0; i < count; i++) {
      int n = random.nextInt(3 * LARGE);
      Entry entry = Examples.tagged("Term %05d".formatted(n), random.nextInt(), "t" + n % 3);
      if (random.nextInt(3) == 0) {
        model.delete(entry.key());
        index.delete(List.of(entry.key()));
      } else {
        model.put(entry);
        index.put(List.of(entry));
      }
    }
  }

  private void runBackground() {
    while (!background.isEmpty()) {
      background.remove().run();
    }
  }

  private void assertHolds(TestIndex index) throws IOException {
    assertThat(index.view().options()).isEqualTo(model.options());
    assertThat(index.search(SearchQuery.of(Match.prefix(""))).equals(List.copyOf(model.entries())))
        .isTrue();
    IndexAudit.check(index.view());
  }

  private static Base base(TestIndex index, List<Entry> entries) throws IOException {
    try (BaseBuilder builder = index.catalog().newBase(NAME)) {
      for (Entry entry : entries) {
        builder.add(entry);
      }
      return builder.finish();
    }
  }

  private static List<Entry> entries(int from, int to, double weight) {
    return IntStream.range(from, to)
        .mapToObj(n -> Entry.of("Term %05d".formatted(n), weight))
        .toList();
  }
}
