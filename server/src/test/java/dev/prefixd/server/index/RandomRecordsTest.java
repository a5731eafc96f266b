package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Preparation;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.testing.RecordModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random changes to records against {@link RecordModel}. Many are worked out ahead, while other
 * writes, compactions and preparations go on. The seeds are set as for {@link
 * RandomOperationsTest}.
 */
class RandomRecordsTest {
  private static final int FIRST_SEED = Integer.getInteger("model.firstSeed", 0);
  private static final int SEEDS = Integer.getInteger("model.seeds", 10);
  private static final int STEPS = 150;

  /** A change, and what it must do to a model. */
  private record Write(Change change, Function<RecordModel, RecordModel.Step> effect) {}

  private record Waiting(Write write, Preparation preparation) {}

  private final Set<String> seen = new HashSet<>();
  private final List<Runnable> background = new ArrayList<>();
  private final List<Waiting> waiting = new ArrayList<>();
  private TrackedBlobs blobs;
  private RandomRecords random;
  private RecordModel model;
  private TestIndex index;

  static List<IndexOptions> kinds() {
    return RandomRecords.KINDS;
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyChangeDoesWhatItWouldInItsTurn(IndexOptions kind) {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      try {
        random = new RandomRecords(seed * 8L + kinds().indexOf(kind));
        Identity identity = seed % 3 == 0 ? Identity.TERM_AND_ID : Identity.ID;
        run(
            new IndexOptions(
                kind.matching(), kind.infix(), List.of(), kind.searchFields(), identity));
      } catch (AssertionError | IOException | RuntimeException e) {
        throw new AssertionError("seed " + seed + " of " + kind + ": " + e, e);
      }
    }
    assertThat(seen)
        .contains(
            "Put",
            "Load",
            "Update",
            "Delete",
            "DeleteMatching",
            "UpdateIndex",
            "NOT_FOUND",
            "FAILED_PRECONDITION");
  }

  private void run(IndexOptions options) throws IOException {
    // Small limits, so that journals forget, sorts spill, and results go to new bases.
    CompactionPolicy policy =
        new CompactionPolicy(
            4 + random.below(60),
            4,
            random.oneIn(2) ? 3000 + random.below(40_000) : 1 << 26,
            random.oneIn(3) ? 2000 : 1 << 20,
            0);
    blobs = new TrackedBlobs();
    index = TestIndex.in(new Catalog(blobs, policy, background::add), options);
    model = new RecordModel(options, Map.of());
    for (int step = 0; step < STEPS; step++) {
      switch (random.below(12)) {
        case 0, 1 -> prepare(write());
        case 2, 3 -> commitOne();
        case 4, 5, 6 -> runOneJob();
        case 7 -> compactSometimes();
        default -> apply(write());
      }
      if (step % 15 == 14) {
        checkReads();
      }
    }
    while (!waiting.isEmpty() || !background.isEmpty()) {
      runOneJob();
      commitOne();
    }
    checkReads();
    assertThat(blobs.live).isSubsetOf(Collections.singleton(index.view().base().blob()));
  }

  private Write write() throws IOException {
    IndexOptions options = model.options();
    if (!random.oneIn(6)) {
      Change change = random.change(options);
      return new Write(change, before -> before.after(change));
    }
    List<Entry> entries = random.entries(options);
    boolean replace = random.oneIn(3);
    boolean keepWeights = !random.oneIn(3);
    try (BaseBuilder builder = index.catalog().newBase(NAME)) {
      for (Entry entry : entries) {
        builder.add(entry);
      }
      return new Write(
          new Change.Load(NAME, replace, keepWeights, builder.finish()),
          before ->
              before.options().equals(options)
                  ? before.afterLoad(entries, replace, keepWeights)
                  : new RecordModel.Step(before, 0, null, RejectedException.Reason.ABORTED));
    }
  }

  private void prepare(Write write) {
    waiting.add(new Waiting(write, index.catalog().prepare(write.change)));
  }

  private void commitOne() {
    if (!waiting.isEmpty()) {
      Waiting next = waiting.remove(random.below(waiting.size()));
      while (!next.preparation.ready().isDone() && !background.isEmpty() && !random.oneIn(9)) {
        background.remove(0).run();
      }
      apply(next.write);
      next.preparation.close();
    }
  }

  /** Some writes come just as the job starts to write a base. */
  private void runOneJob() {
    blobs.onCreate =
        () -> {
          for (int left = isCommitting() ? 0 : random.below(6); left > 0; left--) {
            Write write = write();
            // An equal change would wait for this very job.
            if (waiting.stream().noneMatch(other -> other.write.change.equals(write.change))) {
              apply(write);
            }
          }
        };
    if (!background.isEmpty()) {
      background.remove(random.below(background.size())).run();
    }
    blobs.onCreate = () -> {};
  }

  /** No write can come then, but the lock would not stop one on this thread. */
  private static boolean isCommitting() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("commit")));
  }

  private void compactSometimes() {
    if (random.oneIn(2)) {
      var unused = index.catalog().compact(NAME);
    }
  }

  private void apply(Write write) {
    RecordModel.Step step = write.effect.apply(model);
    try {
      Outcome outcome = index.apply(write.change);
      assertNull(step.refusal(), write::toString);
      assertEquals(step.count(), outcome.count(), write::toString);
      assertEquals(step.entry(), outcome.entry());
      seen.add(write.change.getClass().getSimpleName());
    } catch (RejectedException e) {
      assertEquals(step.refusal(), e.reason(), () -> write + ": " + e);
      seen.add(e.reason().name());
    }
    model = step.after();
    View view = index.view();
    assertEquals(
        model,
        RecordModel.of(
            view.options(), view.search(SearchQuery.of(Match.prefix("")), StopCheck.NONE)),
        write::toString);
  }

  private void checkReads() throws IOException {
    View view = index.view();
    IndexAudit.check(view);
    assertThat(view.format())
        .isGreaterThanOrEqualTo(Entry.format(List.copyOf(model.entries().values())));
    try (TestIndex fresh = TestIndex.manual(model.options())) {
      fresh.load(List.copyOf(model.entries().values()), true);
      for (int i = 0; i < 4; i++) {
        EntryKey key = random.key(model.options().identity() == Identity.ID);
        assertEquals(model.entries().get(model.identity(key)), view.get(key));
        String prefix = random.oneIn(2) ? "" : random.word();
        TagFilter filter = random.filter();
        assertEquals(
            model.entries().values().stream()
                .filter(
                    entry -> model.startsWith(entry, prefix) && RecordModel.passes(filter, entry))
                .count(),
            view.count(prefix, filter, StopCheck.NONE));
        SuggestQuery query =
            new SuggestQuery(
                Match.prefix(random.word()), i < 2 ? TagFilter.NONE : filter, 20, 0, false);
        assertEquals(fresh.suggest(query), index.suggest(query));
      }
    }
  }
}
