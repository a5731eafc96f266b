package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.trie.Shortcuts;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random writes, compactions and reads against {@link BruteForceIndex}. A failure names its seed,
 * which {@code -Dmodel.firstSeed} repeats; {@code -Dmodel.seeds} sets how many are tried.
 */
class RandomOperationsTest {
  private static final int FIRST_SEED = Integer.getInteger("model.firstSeed", 0);
  private static final int SEEDS = Integer.getInteger("model.seeds", 10);
  private static final int WRITES = 40;

  private int entriesRead;
  private int readsWithPending;

  static List<IndexOptions> options() {
    return TestIndex.allOptions();
  }

  @AfterEach
  void restoreShortcuts() {
    Shortcuts.enable(true);
  }

  @ParameterizedTest
  @MethodSource("options")
  void everyAnswerEqualsTheModels(IndexOptions options) {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      try {
        run(options, new RandomData(seed * 8L + options().indexOf(options), options));
      } catch (AssertionError | IOException | RuntimeException e) {
        throw new AssertionError("seed " + seed + " of " + options + ": " + e, e);
      }
    }
    assertThat(entriesRead).isGreaterThan(SEEDS * WRITES);
    assertThat(readsWithPending).isGreaterThan(SEEDS);
  }

  private void run(IndexOptions options, RandomData random) throws IOException {
    // Small limits, so that arenas are repacked, large writes bypass them, and sorts spill.
    CompactionPolicy policy =
        new CompactionPolicy(
            8 + random.below(60),
            4,
            random.oneIn(5) ? 20_000 : 1 << 26,
            random.oneIn(3) ? 2_000 : 1 << 20);
    Shortcuts.enable(!random.oneIn(4));
    BruteForceIndex model = new BruteForceIndex(options);
    try (TestIndex index = TestIndex.manual(options, policy)) {
      BruteForceIndex earlierModel = model.copy();
      View earlierView = index.view();
      for (int step = 0; step < WRITES; step++) {
        ModelCheck.write(random, model).accept(index);
        switch (random.below(20)) {
          case 0 -> index.compact();
          case 1, 2 -> index.runCompactor();
          case 3 -> index.catalog().restore(index.catalog().checkpoint());
          default -> {}
        }
        View view = index.view();
        entriesRead += ModelCheck.read(random, model, view);
        readsWithPending += view.stats().pendingChanges() > 0 && view.base().entries() > 0 ? 1 : 0;
        if (step % 8 == 7) {
          IndexAudit.check(view);
          ModelCheck.read(random, earlierModel, earlierView);
          earlierModel = model.copy();
          earlierView = view;
        }
      }
      assertThat(index.search(SearchQuery.of(Match.prefix(""))))
          .containsExactlyElementsOf(model.entries());
    }
  }
}
