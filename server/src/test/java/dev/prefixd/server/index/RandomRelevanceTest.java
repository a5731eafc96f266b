package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A relevance index against {@link BruteForceRelevance}, scores and highlights included. {@code
 * -Dmodel.firstSeed} and {@code -Dmodel.seeds} choose the seeds.
 */
class RandomRelevanceTest {
  private static final int FIRST_SEED = Integer.getInteger("model.firstSeed", 0);
  private static final int SEEDS = Integer.getInteger("model.seeds", 9);

  private final BruteForceIndex model = new BruteForceIndex(RandomRelevanceData.OPTIONS);

  static IntStream seeds() {
    return IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyAnswerEqualsTheModels(int seed) throws IOException {
    RandomRelevanceData random = new RandomRelevanceData(seed);
    CompactionPolicy policy =
        new CompactionPolicy(
            8 + random.below(60),
            4,
            random.oneIn(4) ? 20_000 : 1 << 26,
            random.oneIn(3) ? 6_000 : 1 << 20);
    try (TestIndex index = TestIndex.manual(RandomRelevanceData.OPTIONS, policy)) {
      index.load(put(random, 1 + random.below(160)), true);
      int found = 0;
      for (int step = 0; step < 40; step++) {
        write(random, index);
        found += compare(random.query(), index) + compare(random.query(), index);
        if (step % 10 == 9) {
          IndexAudit.check(index.view());
        }
      }
      assertThat(found).isGreaterThan(80);
    }
  }

  /** Only so many entries make lists that take several batches, and bring the cells into play. */
  @Test
  void aLargeClickedIndexAnswersAsTheModelAndAsAFreshOneDoes() throws IOException {
    RandomRelevanceData random = new RandomRelevanceData(FIRST_SEED + 3);
    try (TestIndex index = TestIndex.manual(RandomRelevanceData.OPTIONS);
        TestIndex fresh = TestIndex.manual(RandomRelevanceData.OPTIONS)) {
      index.load(put(random, 4000), true);
      for (int click = 0; click < 600; click++) {
        click(random, index, random.oneIn(4) ? -5 : Math.exp(random.below(12)));
        if (click % 150 == 0) {
          index.put(put(random, 20));
          index.compact();
        }
      }
      index.put(put(random, 20));
      IndexAudit.check(index.view());
      fresh.load(List.copyOf(model.entries()), true);
      for (int asked = 0; asked < 600; asked++) {
        SuggestQuery query = random.query();
        ModelCheck.assertSame(fresh.suggest(query), index.suggest(query), query);
        if (query.near() != null && query.match().text().length() < 2) {
          compare(query, index);
        }
      }
    }
  }

  private void write(RandomRelevanceData random, TestIndex index) {
    switch (random.below(16)) {
      case 0, 1, 2, 3 -> index.put(put(random, 1 + random.below(3)));
      case 4 -> index.load(put(random, 1 + random.below(random.oneIn(2) ? 4 : 60)), false);
      case 5, 6 -> {
        EntryKey key = random.key();
        model.delete(key);
        index.delete(List.of(key));
      }
      case 7, 8 -> index.compact();
      case 9 -> index.runCompactor();
      case 10 -> restart(index);
      default ->
          IntStream.range(0, 1 + random.below(8))
              .forEach(n -> click(random, index, random.weight() + random.below(3)));
    }
  }

  private static void restart(TestIndex index) {
    try {
      index.catalog().restore(index.catalog().checkpoint());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void click(RandomRelevanceData random, TestIndex index, double delta) {
    EntryKey key = random.key();
    model.increment(key, delta);
    index.apply(new Change.Increment(TestIndex.NAME, key, delta));
  }

  private List<Entry> put(RandomRelevanceData random, int count) {
    List<Entry> entries = Stream.generate(random::entry).limit(count).toList();
    entries.forEach(model::put);
    return entries;
  }

  private int compare(SuggestQuery query, TestIndex index) {
    List<Suggestion> expected = model.suggest(query);
    ModelCheck.assertSame(expected, index.suggest(query), query);
    return expected.size();
  }
}
