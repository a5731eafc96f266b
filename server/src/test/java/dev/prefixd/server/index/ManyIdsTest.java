package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code distinct} in a word index whose terms have many ids. */
class ManyIdsTest {
  private static final List<String> TERMS = List.of("old oak", "Old Oak", "oak inn", "elm inn");
  private static final List<List<String>> TAGS = List.of(List.of(), List.of("x"), List.of("y"));
  private static final List<List<String>> ALIASES = List.of(List.of(), List.of("the elm"));
  private static final List<String> TYPED = List.of("oak", "inn", "el", "oak old", "oldo", "imn");

  /** Neighbours that a boost rounds to one score, and weights that it takes to infinity. */
  private static final double[] WEIGHTS = {
    -1, 0, 1, 2, 3, Math.nextDown(2.0), Math.nextDown(Math.nextDown(2.0)), 1e307, 1e308
  };

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void answersEqualTheModelsWhileTheBestIdsAreDeleted(int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    BruteForceIndex model = new BruteForceIndex(TestIndex.WORDS);
    List<Entry> loaded = Stream.generate(() -> entry(random)).limit(300).toList();
    loaded.forEach(model::put);
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(loaded, true);
      for (int step = 0; step < 120; step++) {
        SuggestQuery query = query(random);
        List<Entry> best = model.suggest(query).stream().map(found -> found.entry()).toList();

        assertThat(index.suggest(query).stream().map(found -> found.entry()))
            .as("step %d: %s", step, query)
            .isEqualTo(best);

        best.forEach(entry -> model.delete(entry.key()));
        index.delete(best.stream().map(Entry::key).toList());
        List<Entry> added = Stream.generate(() -> entry(random)).limit(random.nextInt(5)).toList();
        added.forEach(model::put);
        index.put(added);
        if (random.nextInt(4) == 0) {
          index.compact();
        }
      }
    }
  }

  @Test
  void aLighterIdWinsIfABoostMakesItLevelAndItsKeyIsLower() {
    for (double[] weights : new double[][] {{1e308, 1e307}, {1.9, Math.nextDown(1.9)}}) {
      double factor =
          IntStream.range(2, 1000)
              .filter(by -> weights[0] * by == weights[1] * by)
              .findFirst()
              .orElseThrow();
      Entry heavier = entry("old oak", "b", weights[0], List.of("x"), List.of());
      Entry lighter = entry("old oak", "a", weights[1], List.of("x"), List.of());
      try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
        index.load(List.of(heavier, lighter), true);

        assertThat(index.suggest(distinct("oak", TagFilter.NONE, List.of(new Boost("x", factor)))))
            .extracting(found -> found.entry())
            .containsExactly(lighter);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOtherIdsOfATermAreNotReadEvenAfterItsBestAreDeleted(boolean compacted) {
    List<Entry> entries = new ArrayList<>();
    for (int n = 0; n < 20_000; n++) {
      entries.add(entry(n % 4 + " oak", "id" + n, 1e6 - n, List.of("x"), List.of("elm")));
    }
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(entries, true);
      for (int deleted : List.of(0, 1, 1000)) {
        index.apply(
            new Change.Delete(NAME, entries.subList(0, deleted).stream().map(Entry::key).toList()));
        if (compacted) {
          index.compact();
        }
        for (String typed : List.of("oak", "elm")) {
          SuggestQuery distinct = distinct(typed, TagFilter.NONE, List.of());

          assertThat(index.suggest(distinct))
              .extracting(found -> found.entry())
              .isEqualTo(entries.subList(deleted, deleted + 4));
          assertThat(steps(index, distinct))
              .isLessThanOrEqualTo(2 * steps(index, SuggestQuery.of(Match.prefix(typed), 10)));
        }
      }
    }
  }

  private static long steps(TestIndex index, SuggestQuery query) {
    StepCounter steps = new StepCounter(StopCheck.NONE);
    index.view().suggest(query, steps);
    return steps.steps();
  }

  private static SuggestQuery query(Random random) {
    TagFilter filter =
        random.nextBoolean()
            ? TagFilter.NONE
            : new TagFilter(pick(TAGS, random), List.of(), pick(TAGS, random));
    List<Boost> boosts =
        random.nextBoolean() ? List.of() : List.of(new Boost("x", pick(List.of(1.1, 1e6), random)));
    return distinct(pick(TYPED, random), filter, boosts);
  }

  private static SuggestQuery distinct(String typed, TagFilter filter, List<Boost> boosts) {
    int edits = typed.equals("imn") ? 1 : 0;
    return new SuggestQuery(
        Match.prefix(typed), filter, 10, edits, true, Ranking.DEFAULT, boosts, 0);
  }

  private static Entry entry(Random random) {
    return entry(
        pick(TERMS, random),
        random.nextInt(20) == 0 ? "" : "id" + random.nextInt(200),
        WEIGHTS[random.nextInt(WEIGHTS.length)],
        pick(TAGS, random),
        pick(ALIASES, random));
  }

  private static Entry entry(
      String term, String id, double weight, List<String> tags, List<String> aliases) {
    return new Entry(term, id, weight, ByteString.EMPTY, tags, aliases);
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
