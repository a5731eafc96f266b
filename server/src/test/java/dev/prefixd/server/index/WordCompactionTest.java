package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A word index's compaction copies its main segment, until enough has changed to rebuild it. */
class WordCompactionTest {
  private static final int ENTRIES = 3200;

  @Test
  void theMainSegmentIsKeptUntilASixteenthOfItHasChanged() {
    List<Entry> entries =
        IntStream.range(0, ENTRIES).mapToObj(n -> Entry.of("oak n" + n, ENTRIES - n)).toList();
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(entries, true);
      List<Integer> segments = new ArrayList<>();
      // A new tag is both a deletion and a newer entry, so 100 of them make a sixteenth.
      for (int changed : List.of(1, 50, 100, 101)) {
        index.put(entries.stream().limit(changed).map(WordCompactionTest::demoted).toList());
        index.compact();
        segments.add(segments(index).size());

        assertThat(index.view().pendingBytes()).isZero();
        assertThat(index.suggest(SuggestQuery.of(Match.prefix("n oak"), 2)))
            .extracting(Suggestion::entry)
            .isEqualTo(entries.subList(changed, changed + 2));
      }

      assertThat(segments).containsExactly(2, 2, 2, 1);
    }
  }

  @Test
  void newWeightsAddNoSegmentUntilAQuarterHasThem() throws IOException {
    List<Entry> entries =
        IntStream.range(0, ENTRIES).mapToObj(n -> Entry.of("oak n" + n, ENTRIES - n)).toList();
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(entries, true);
      List<Integer> reweighted = new ArrayList<>();
      for (int changed : List.of(1, ENTRIES / 4, ENTRIES / 4 + 1)) {
        index.put(entries.stream().limit(changed).map(entry -> entry.withWeight(0)).toList());
        assertThat(segments(index)).hasSize(1);
        index.compact();
        index.catalog().restore(index.catalog().checkpoint());

        reweighted.add(segments(index).get(0).reweights().count());
        assertThat(index.suggest(SuggestQuery.of(Match.prefix("n oak"), 2)))
            .extracting(Suggestion::entry)
            .isEqualTo(entries.subList(changed, changed + 2));
      }
      assertThat(reweighted).containsExactly(1, ENTRIES / 4, 0);
    }
  }

  /** With a small heap, reweighted entries go to the second segment long before that. */
  @Test
  void newWeightsThatWouldTakeTooMuchHeapMoveToTheSecondSegment() throws IOException {
    List<Entry> entries =
        IntStream.range(0, ENTRIES).mapToObj(n -> Entry.of("oak n" + n % 7, "id" + n, n)).toList();
    BruteForceIndex model = new BruteForceIndex(TestIndex.WORDS);
    entries.forEach(model::put);
    try (TestIndex index =
        TestIndex.manual(TestIndex.WORDS, new CompactionPolicy(ENTRIES, 1, 1 << 26, 2000))) {
      index.load(entries, true);
      List<Entry> lowered =
          entries.subList(ENTRIES - 50, ENTRIES).stream().map(e -> e.withWeight(1)).toList();
      lowered.forEach(model::put);
      index.put(lowered);
      index.compact();

      assertThat(segments(index)).extracting(Segment::live).containsExactly(ENTRIES - 50, 50);
      IndexAudit.check(index.view());
      SuggestQuery distinct = new SuggestQuery(Match.prefix("oak"), TagFilter.NONE, 10, 0, true);
      assertThat(index.suggest(distinct))
          .extracting(Suggestion::entry)
          .isEqualTo(model.suggest(distinct).stream().map(Suggestion::entry).toList());
    }
  }

  @Test
  void deletionsAloneAddNoSegmentAndOutliveARestart() throws IOException {
    List<Entry> entries =
        IntStream.range(0, 20_000).mapToObj(n -> Entry.of("oak n" + n, -n)).toList();
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(entries, true);
      index.delete(List.of(entries.get(0).key(), entries.get(19_999).key()));
      index.compact();
      index.catalog().restore(index.catalog().checkpoint());

      assertThat(segments(index)).hasSize(1);
      assertThat(index.suggest(SuggestQuery.of(Match.prefix("n oak"), 1)))
          .extracting(Suggestion::entry)
          .containsExactly(entries.get(1));
      assertThat(index.suggest(SuggestQuery.of(Match.prefix("n19999 oak"), 1))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void answersEqualTheModelsAcrossCompactionsOfBothKinds(int seed) {
    RandomData random = new RandomData(seed, TestIndex.WORDS);
    BruteForceIndex model = new BruteForceIndex(TestIndex.WORDS);
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      while (model.entries().size() < 400) {
        model.put(random.entry());
      }
      index.load(List.copyOf(model.entries()), true);
      List<Integer> segments = new ArrayList<>();
      for (int step = 0; step < 30; step++) {
        List<Entry> entries = List.copyOf(model.entries());
        Entry deleted = entries.get(random.below(entries.size()));
        Entry put = random.entry();
        model.delete(deleted.key());
        index.delete(List.of(deleted.key()));
        model.put(put);
        index.put(List.of(put));
        if (random.oneIn(2)) {
          index.compact();
          segments.add(segments(index).size());
        }
        ModelCheck.read(random, model, index.view());
      }

      assertThat(segments).contains(1, 2);
    }
  }

  private static Entry demoted(Entry entry) {
    return entry.withWeight(0).withDetails("", ByteString.EMPTY, List.of("old"), List.of());
  }

  private static List<Segment> segments(TestIndex index) {
    return index.view().contents().segments().list();
  }
}
