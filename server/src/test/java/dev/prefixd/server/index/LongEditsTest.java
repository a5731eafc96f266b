package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Preparation;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Edits that take long, or wait long for their turn, leave nothing slow to their commit. */
class LongEditsTest {
  private static final int SIZE = 3000;
  private static final Change TO_WORDS = new Change.UpdateIndex(NAME, Matching.WORDS, null, null);
  private static final Change TO_ID =
      new Change.UpdateIndex(NAME, null, null, null, null, Identity.ID);

  private final TrackedBlobs blobs = new TrackedBlobs();
  private final Queue<Runnable> background = new ArrayDeque<>();
  private final Catalog catalog =
      new Catalog(blobs, new CompactionPolicy(1000, 1, 400_000, 1 << 14), background::add);
  private final TestIndex index = TestIndex.in(catalog, IndexOptions.DEFAULT);

  private static List<Entry> entries(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            n ->
                Entry.of("term " + n, n)
                    .withDetails("i" + n, ByteString.EMPTY, List.of("t" + n % 2), List.of()))
        .toList();
  }

  @BeforeEach
  void fill() {
    index.load(entries(0, SIZE), true);
  }

  private void runBackground() {
    while (!background.isEmpty()) {
      background.remove().run();
    }
  }

  private void putWithoutWaiting(int from, int to) {
    for (int n = from; n < to; n += 100) {
      Change put = new Change.Put(NAME, entries(n, n + 100));
      Preparation room = catalog.prepare(put);
      runBackground();
      assertThat(room.ready()).as("room for entry %d", n).isCompleted();
      index.apply(put);
    }
  }

  @Test
  void writersWhoFillTheArenaManyTimesDoNotWaitForAnUpdateToEnd() throws IOException {
    Preparation updating = catalog.prepare(TO_WORDS);
    blobs.onCreate = () -> putWithoutWaiting(SIZE, 10 * SIZE);
    runBackground();
    assertThat(updating.ready()).isCompleted();
    assertThat(index.view().base().entries()).as("compacted meanwhile").isGreaterThan(SIZE);

    int bases = blobs.basesBegun;
    index.apply(TO_WORDS);
    assertThat(blobs.basesBegun).isEqualTo(bases);
    assertThat(index.search(SearchQuery.of(Match.prefix(""))))
        .containsOnlyOnce(entries(7, 8).get(0))
        .hasSize(10 * SIZE);
    IndexAudit.check(index.view());
  }

  @Test
  void anEditThatIsReadyKeepsUpWithLaterWrites() {
    catalog.prepare(TO_WORDS);
    runBackground();
    putWithoutWaiting(SIZE, 3 * SIZE);
    runBackground();

    // A sort of so many writes would have to spill.
    int blobsBegun = blobs.blobsBegun;
    index.apply(TO_WORDS);
    assertThat(blobs.blobsBegun).isEqualTo(blobsBegun);
    assertThat(index.view().count("term")).isEqualTo(3 * SIZE);
  }

  @Test
  void aRefusalIsNotSearchedForAgainButLastsOnlyAsLongAsItsCause() {
    Entry twin = Entry.of("twin", "i2999", 1);
    index.put(List.of(twin));
    catalog.prepare(TO_ID);
    runBackground();
    int blobsBegun = blobs.blobsBegun;
    assertThatThrownBy(() -> index.apply(TO_ID))
        .hasMessageContaining("\"twin\" with the id \"i2999\"");
    assertThat(blobs.blobsBegun).isEqualTo(blobsBegun);

    catalog.prepare(TO_ID);
    runBackground();
    index.delete(List.of(twin.key()));
    index.apply(TO_ID);
    assertThat(index.view().options().identity()).isEqualTo(Identity.ID);
  }

  @Test
  void anIdThatComesToRepeatDuringThePreparationIsFound() {
    catalog.prepare(TO_ID);
    runBackground();
    index.put(List.of(Entry.of("one", "new", 1), Entry.of("two", "new", 1)));

    assertThatThrownBy(() -> index.apply(TO_ID)).hasMessageContaining("both \"one\" and \"two\"");
    assertThat(blobs.live).containsExactly(index.view().base().blob());
  }

  @Test
  void aClickDuringAReloadIsInTheResult() throws IOException {
    index.apply(TO_ID);
    Change reload;
    try (BaseBuilder builder = catalog.newBase(NAME)) {
      for (Entry entry : entries(1, SIZE + 1)) {
        builder.add(entry.withTerm("new " + entry.term()).withWeight(-1));
      }
      reload = new Change.Load(NAME, true, true, builder.finish());
    }
    Change click = new Change.Increment(NAME, new EntryKey("", "i5"), 100);
    catalog.prepare(reload);
    blobs.onCreate = () -> index.apply(click);
    runBackground();
    index.apply(click);

    int bases = blobs.basesBegun;
    index.apply(reload);
    assertThat(blobs.basesBegun).isEqualTo(bases);
    assertThat(
            Stream.of("i0", "i5", "i6", "i" + SIZE)
                .map(id -> index.view().get(new EntryKey("", id)))
                .map(entry -> entry == null ? "none" : entry.term() + " " + entry.weight()))
        .containsExactly("none", "new term 5 205.0", "new term 6 6.0", "new term 3000 -1.0");
  }

  @Test
  void largeEntriesAreDeletedAFewAtATimeAndWithoutANewBase() throws IOException {
    List<Entry> large =
        entries(0, 100).stream()
            .map(
                entry ->
                    entry.withDetails(
                        entry.id(),
                        ByteString.copyFrom(new byte[60_000]),
                        List.of("large"),
                        List.of()))
            .toList();
    index.load(large, false);
    index.apply(TO_WORDS);
    List<Leaf> deletions =
        LeafScan.sorted(
            large.stream().map(entry -> EntryLeaves.deletion(entry.key(), Folding.WORDS)).toList());
    assertThat(new Editor(index.view().contents()).apply(deletions, 400_000))
        .as("at once")
        .isFalse();

    int bases = blobs.basesBegun;
    assertThat(index.apply(new Change.DeleteMatching(NAME, TagFilter.NONE.and("large"))).count())
        .isEqualTo(100);
    assertThat(blobs.basesBegun).isEqualTo(bases);
  }

  @Test
  void otherSynonymsSortNothing() {
    index.apply(TO_WORDS);
    Change synonyms = new Change.UpdateIndex(NAME, null, null, List.of(List.of("term", "word")));

    int blobsBegun = blobs.blobsBegun;
    index.apply(synonyms);
    assertThat(blobs.blobsBegun).as("the new base, and no sorted run").isEqualTo(blobsBegun + 1);
    assertThat(index.suggest(SuggestQuery.of(Match.prefix("word 2999"), 1))).hasSize(1);
  }

  @Test
  void aCompactionThatIsOvertakenStops() {
    index.put(entries(SIZE, SIZE + 1));
    CompletableFuture<Void> compacted = catalog.compact(NAME);
    blobs.onCreate = () -> index.apply(new Change.DeletePrefix(NAME, "", true));
    int finished = blobs.blobsFinished;
    runBackground();

    assertThat(compacted).isCompleted();
    assertThat(blobs.blobsFinished).isEqualTo(finished);
  }
}
