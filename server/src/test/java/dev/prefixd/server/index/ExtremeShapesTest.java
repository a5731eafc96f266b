package dev.prefixd.server.index;

import static dev.prefixd.server.index.Examples.matched;
import static dev.prefixd.server.index.TestIndex.NAME;
import static dev.prefixd.server.index.TestIndex.list;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Indexes that are very deep, very long or churned. */
class ExtremeShapesTest {
  /** Far too little for a frame for each of 4,000 levels. */
  private static final int SMALL_STACK = 160 * 1024;

  @Test
  void fourThousandNestedTermsNeedNoDeepStack() throws Exception {
    List<Entry> nested =
        IntStream.rangeClosed(1, 4_000).mapToObj(n -> Entry.of("a".repeat(n), n)).toList();
    Entry deepest = nested.get(3_999);
    pendingAndPacked(
        IndexOptions.DEFAULT,
        nested,
        index -> {
          View view = index.view();
          assertThat(index.search(SearchQuery.of(Match.prefix("a")))).isEqualTo(nested);
          SearchQuery down = new SearchQuery(Match.pattern("*a"), TagFilter.NONE, true, "", null);
          assertThat(view.search(down, StopCheck.NONE).next()).isEqualTo(deepest);
          assertThat(
                  index.suggest(new SuggestQuery(Match.prefix("aba"), TagFilter.NONE, 1, 2, true)))
              .extracting(Suggestion::entry)
              .containsExactly(deepest);
          assertThat(view.count("a".repeat(3_990))).isEqualTo(11);
          assertThat(view.get(deepest.key())).isEqualTo(deepest);
          assertThat(list(view.prefixesOf(deepest.term(), StopCheck.NONE))).hasSize(4_000);
          assertThat(view.commonPrefix(deepest.term(), StopCheck.NONE)).isEqualTo(deepest.term());
        });
  }

  /** The last two grow most when folded: to 33 bytes from 3, and to 15 from 3. */
  @ParameterizedTest
  @ValueSource(strings = {"abc", "a b", "\0\0\0", "ﷺ", "뷁"})
  void fourKibTermsAreKeptWhole(String threeBytes) throws Exception {
    String stem = threeBytes.repeat(1_365);
    Entry x = new Entry(stem + "x", "", 1, ByteString.EMPTY, List.of("t"), List.of(stem + "z"));
    Entry y = Entry.of(stem + "y", "i".repeat(256), 2);
    pendingAndPacked(
        new IndexOptions(Matching.FOLDED, Infix.WORDS),
        List.of(x, y),
        index -> {
          assertThat(index.search(SearchQuery.of(Match.prefix(stem)))).containsExactly(x, y);
          assertThat(index.search(SearchQuery.of(Match.whole(x.term())))).containsExactly(x);
          int end = stem.length() + 1;
          assertThat(index.suggest(SuggestQuery.of(Match.prefix(stem + "z"), 5)))
              .containsExactly(matched(x, 0, stem + "z", 0, end));
          assertThat(index.suggest(SuggestQuery.of(Match.pattern("*y"), 5)))
              .containsExactly(matched(y, 0, "", 0, end));
          assertThat(index.view().commonPrefix("", StopCheck.NONE)).isEqualTo(stem);
        });
  }

  @Test
  void puttingAndDeletingManyEntriesReturnsToTheFormerSize() {
    List<Entry> many = IntStream.range(0, 100_000).mapToObj(ExtremeShapesTest::churned).toList();
    try (TestIndex index = TestIndex.manual(new IndexOptions(Matching.FOLDED, Infix.WORDS))) {
      index.put(IntStream.range(0, 500).mapToObj(n -> Entry.of(n + " kept", n)).toList());
      index.compact();
      IndexStats former = index.view().stats();

      putThenDelete(index, many.subList(0, 5_000), () -> {});
      assertThat(index.view().stats().pendingChanges()).as("changes that cancel out").isZero();

      putThenDelete(index, many, index::compact);
      index.compact();
      assertThat(index.view().stats()).isEqualTo(former);
    }
  }

  @Test
  void aFilterThatRefusesNearlyAllOfALargeIndexStillFindsTheBest() {
    Random random = new Random(7);
    List<Entry> entries = new ArrayList<>();
    for (int n = 0; n < 60_000; n++) {
      String[] tags = n % 9_000 == 0 ? new String[0] : new String[] {"" + n % 2};
      entries.add(Examples.tagged(Integer.toBinaryString(n) + "x", random.nextInt(), tags));
    }
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(entries, true);
      TagFilter neither = new TagFilter(List.of(), List.of(), List.of("0", "1"));
      assertThat(index.suggest(new SuggestQuery(Match.prefix(""), neither, 5, 0, false)))
          .extracting(Suggestion::entry)
          .isEqualTo(
              entries.stream()
                  .filter(entry -> entry.tags().isEmpty())
                  .sorted(Comparator.comparingDouble(entry -> -entry.weight()))
                  .limit(5)
                  .toList());
    }
  }

  @Test
  void anIndexGrowsInProportionToLongTermsAndTheirAliases() {
    long[] bytes = new long[2];
    for (int i = 0; i < bytes.length; i++) {
      List<String> words = IntStream.range(0, 300 << i).mapToObj(n -> "w" + n).toList();
      try (TestIndex index = TestIndex.manual(new IndexOptions(Matching.FOLDED, Infix.WORDS))) {
        index.load(
            List.of(new Entry(String.join(" ", words), "", 1, ByteString.EMPTY, List.of(), words)),
            true);
        bytes[i] = index.view().stats().bytes();
      }
    }
    assertThat(bytes[1]).isLessThan(bytes[0] * 21 / 10);
  }

  private static Entry churned(int n) {
    boolean rich = n % 50 == 0;
    return new Entry(
        n * 7919 % 100_000 + (rich ? " Gone" : ""),
        "",
        n % 1_000,
        ByteString.EMPTY,
        rich ? List.of("tag" + n) : List.of(),
        rich ? List.of("alias" + n) : List.of());
  }

  private static void putThenDelete(TestIndex index, List<Entry> entries, Runnable between) {
    IndexStats former = index.view().stats();
    for (int from = 0; from < entries.size(); from += 5_000) {
      index.put(entries.subList(from, from + 5_000));
    }
    between.run();
    assertThat(index.view().stats().entries()).isEqualTo(former.entries() + entries.size());
    assertThat(index.view().stats().bytes()).isGreaterThan(former.bytes() + entries.size());
    for (int from = 0; from < entries.size(); from += 5_000) {
      index.delete(entries.subList(from, from + 5_000).stream().map(Entry::key).toList());
    }
  }

  /** Puts, checks, compacts, checks and deletes, all on a thread with a small stack. */
  private static void pendingAndPacked(
      IndexOptions options, List<Entry> entries, Consumer<TestIndex> check) throws Exception {
    FutureTask<Void> task =
        new FutureTask<>(
            () -> {
              try (TestIndex index = TestIndex.manual(options)) {
                index.put(entries);
                check.accept(index);
                index.compact();
                check.accept(index);
                assertThat(index.apply(new Change.DeletePrefix(NAME, "", true)).count())
                    .isEqualTo(entries.size());
                assertThat(index.view().count("")).isZero();
              }
            },
            null);
    new Thread(null, task, "small-stack", SMALL_STACK).start();
    task.get(5, MINUTES);
  }
}
