package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A query's work follows its results and not its matches. Work is counted in checks of the {@link
 * StopCheck}, which are evenly spaced in steps, so no clock is involved.
 */
class PruningTest {
  private static final int ENTRIES = 20_000;

  /** A scan takes at least a step for each entry, which is 19 checks. */
  private static final int FEW_CHECKS = 1;

  private static final IndexOptions WORDS = new IndexOptions(Matching.FOLDED, Infix.WORDS);
  private static final Match ITEMS = Match.prefix("item");

  private final Random random = new Random(6);

  @Test
  void theBestOfManyMatches() {
    assertPruned(
        IndexOptions.DEFAULT,
        n -> Entry.of("item" + n, random.nextInt(1_000_000)),
        SuggestQuery.of(ITEMS, 10),
        SuggestQuery.of(Match.prefix(""), 10),
        SuggestQuery.of(Match.pattern("i?em*"), 10),
        new SuggestQuery(Match.prefix("itme"), TagFilter.NONE, 10, 2, false));
  }

  @Test
  void equalWeights() {
    assertPruned(
        IndexOptions.DEFAULT,
        n -> Entry.of("item" + n, 0),
        SuggestQuery.of(ITEMS, 10),
        SuggestQuery.of(Match.pattern("*7"), 10),
        new SuggestQuery(Match.prefix("itme"), TagFilter.NONE, 10, 2, false));
  }

  @Test
  void laterWordsWithEqualWeights() {
    assertPruned(
        WORDS,
        n -> Entry.of(random.nextInt(1 << 30) + " item" + n, 0),
        SuggestQuery.of(ITEMS, 10),
        new SuggestQuery(Match.prefix("itme"), TagFilter.NONE, 10, 1, false));
  }

  @Test
  void aRareTag() {
    List<String> none = List.of();
    assertPruned(
        WORDS,
        n ->
            tagged(
                "item" + n + " word", n, n % 5_000 == 0 ? List.of("all", "rare") : List.of("all")),
        filtered(ITEMS, List.of("rare"), none),
        filtered(ITEMS, List.of("all", "rare"), none),
        filtered(ITEMS, none, List.of("rare", "absent")),
        filtered(ITEMS, List.of("all"), List.of("rare")),
        filtered(ITEMS, List.of("absent"), none),
        filtered(Match.prefix("wor"), List.of("rare"), none));
  }

  @Test
  void distinctTermsAmongManyIds() {
    assertPruned(
        IndexOptions.DEFAULT,
        n ->
            Entry.of(
                "item " + "word".repeat(1 + n % 3), "id" + n, n % 3 * 1e6 + random.nextInt(999)),
        new SuggestQuery(ITEMS, TagFilter.NONE, 10, 0, true),
        new SuggestQuery(Match.prefix("itme"), TagFilter.NONE, 10, 1, true));
  }

  @Test
  void aSearchSeeksItsStartAndItsTag() {
    pendingAndPacked(
        IndexOptions.DEFAULT,
        n -> tagged("item" + n, 0, n == 9_999 ? List.of("rare") : List.of()),
        (view, model) -> {
          TagFilter rare = new TagFilter(List.of("rare"), List.of());
          for (SearchQuery query :
              List.of(
                  new SearchQuery(ITEMS, rare, false, "", null),
                  new SearchQuery(ITEMS, TagFilter.NONE, false, "item9998", null),
                  new SearchQuery(ITEMS, TagFilter.NONE, true, "", new EntryKey("item10", "")))) {
            List<Entry> expected = model.search(query);
            assertThat(checks(w -> assertThat(list(view.search(query, w))).isEqualTo(expected)))
                .as("%s", query)
                .isLessThanOrEqualTo(FEW_CHECKS);
          }
          assertThat(checks(w -> assertThat(view.commonPrefix("i", w)).isEqualTo("item")))
              .isLessThanOrEqualTo(FEW_CHECKS);
        });
  }

  @Test
  void thePrefixesOfALongTextCostNoMoreThanTheEntriesAreLong() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      Entry entry = Entry.of("a" + "🍋".repeat(20), 0);
      index.put(List.of(entry));
      View view = index.view();
      String text = entry.term() + "z".repeat(4_000);
      assertThat(checks(w -> assertThat(list(view.prefixesOf(text, w))).containsExactly(entry)))
          .isZero();
    }
  }

  @Test
  void aQueryThatMustScanIsCheckedOftenAndCanBeStopped() {
    Match hopeless = Match.pattern("*z");
    StopCheck cancelled =
        () -> {
          throw new CancellationException();
        };
    pendingAndPacked(
        IndexOptions.DEFAULT,
        n -> Entry.of("item" + n, n),
        (view, model) -> {
          for (Consumer<StopCheck> query :
              List.<Consumer<StopCheck>>of(
                  stopCheck -> view.suggest(SuggestQuery.of(hopeless, 10), stopCheck),
                  stopCheck -> list(view.search(SearchQuery.of(hopeless), stopCheck)))) {
            assertThat(checks(query)).isGreaterThanOrEqualTo(ENTRIES / StopCheck.STEPS_PER_CHECK);
            assertThatThrownBy(() -> query.accept(cancelled))
                .isInstanceOf(CancellationException.class);
          }
        });
  }

  private void assertPruned(
      IndexOptions options, IntFunction<Entry> entry, SuggestQuery... queries) {
    List<List<Suggestion>> expected = new ArrayList<>();
    pendingAndPacked(
        options,
        entry,
        (view, model) -> {
          for (int i = 0; i < queries.length; i++) {
            SuggestQuery query = queries[i];
            if (i == expected.size()) {
              expected.add(model.suggest(query));
            }
            List<Suggestion> found = new ArrayList<>();
            assertThat(checks(stopCheck -> found.addAll(view.suggest(query, stopCheck))))
                .as("%s with %d pending", query, view.stats().pendingChanges())
                .isLessThanOrEqualTo(FEW_CHECKS);
            assertThat(found).isEqualTo(expected.get(i));
          }
        });
  }

  private void pendingAndPacked(
      IndexOptions options, IntFunction<Entry> entry, BiConsumer<View, BruteForceIndex> check) {
    List<Entry> entries = new ArrayList<>(IntStream.range(0, ENTRIES).mapToObj(entry).toList());
    Collections.shuffle(entries, random);
    BruteForceIndex model = new BruteForceIndex(options);
    entries.forEach(model::put);
    try (TestIndex index = TestIndex.manual(options)) {
      index.put(entries);
      assertThat(index.view().stats().pendingChanges()).isEqualTo(ENTRIES);
      check.accept(index.view(), model);
      index.compact();
      check.accept(index.view(), model);
    }
  }

  private static int checks(Consumer<StopCheck> query) {
    AtomicInteger checks = new AtomicInteger();
    query.accept(checks::incrementAndGet);
    return checks.get();
  }

  private static Entry tagged(String term, double weight, List<String> tags) {
    return new Entry(term, "", weight, ByteString.EMPTY, tags, List.of());
  }

  private static SuggestQuery filtered(Match match, List<String> all, List<String> any) {
    return new SuggestQuery(match, new TagFilter(all, any), 10, 0, false);
  }
}
