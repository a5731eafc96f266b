package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.index.search.Searcher;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Shortcuts;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A suggestion's counted work depends on the query, and not on what the index has been through. */
class LivedInTest {
  private static final int ENTRIES = 10_000;
  private static final IndexOptions INFIX = new IndexOptions(Matching.FOLDED, Infix.WORDS);
  private static final List<String> TYPED = List.of("", "a", "b", "cd", "e", "fa", "gab");
  private static final TagFilter EVEN = new TagFilter(List.of("even"), List.of());
  private static final TagFilter ANY_OF_64 =
      new TagFilter(List.of(), IntStream.range(0, 64).mapToObj(n -> "t" + 2 * n).toList());

  private final Random random = new Random(3);

  @AfterEach
  void restoreShortcuts() {
    Shortcuts.enable(true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void changesToTheHeaviestEntriesCostAQueryLittle(boolean words) {
    List<Entry> entries = entries(n -> List.of(n % 2 == 0 ? "even" : "odd"));
    List<Entry> heaviest = entries.subList(0, ENTRIES / 20);
    List<Change> histories =
        List.of(
            new Change.Put(NAME, heaviest.stream().map(e -> e.withWeight(e.weight() + 1)).toList()),
            new Change.Put(NAME, heaviest.stream().map(e -> e.withWeight(0)).toList()),
            new Change.Delete(NAME, heaviest.stream().map(Entry::key).toList()),
            new Change.DeletePrefix(NAME, "a", false));
    for (Change history : histories) {
      try (TestIndex index = TestIndex.manual(words ? TestIndex.WORDS : INFIX)) {
        index.load(entries, true);
        View fresh = index.view();
        index.apply(history);
        assertThat(index.view().stats().pendingChanges()).isGreaterThanOrEqualTo(ENTRIES / 20);

        for (Function<String, SuggestQuery> query :
            List.<Function<String, SuggestQuery>>of(
                typed -> query(typed, TagFilter.NONE, 0, false),
                typed -> query(typed + "abx", TagFilter.NONE, 1, false),
                typed -> query(typed, EVEN, 0, false))) {
          assertThat(steps(index.view(), query)).isLessThanOrEqualTo(2 * steps(fresh, query));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4, 20})
  void twoCommonTagsThatSeldomMeetCostAboutWhatOneDoes(int laterTags) {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(
          entries(
              n ->
                  Stream.concat(
                          n % 500 == 7
                              ? Stream.of("even", "odd")
                              : Stream.of(n % 2 == 0 ? "even" : "odd"),
                          IntStream.range(0, laterTags).mapToObj(later -> "t" + later))
                      .toList()),
          true);
      long one = steps(index.view(), typed -> query(typed, EVEN, 0, false));

      for (TagFilter both :
          List.of(
              new TagFilter(List.of("even", "odd"), List.of()),
              new TagFilter(List.of("even"), List.of("odd", "absent")))) {
        assertThat(index.suggest(query("", both, 0, false))).hasSize(10);
        assertThat(steps(index.view(), typed -> query(typed, both, 0, false)))
            .isLessThanOrEqualTo(one);
      }
    }
  }

  @Test
  void aRareTagIsSearchedInPlaceOfACommonOneThatIsNotPaired() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(
          entries(n -> List.of(n % 500 == 7 ? "rare" : "usual", "a", "b", "c", "d", "even")), true);
      TagFilter both = new TagFilter(List.of("even", "rare"), List.of());

      assertThat(index.suggest(query("", both, 0, false))).hasSize(10);
      assertThat(steps(index.view(), typed -> query(typed, both, 0, false)))
          .isLessThanOrEqualTo(steps(index.view(), typed -> query(typed, EVEN, 0, false)));
    }
  }

  @Test
  void manyTagsThatTheBestEntriesHaveCostAboutWhatOneDoes() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(entries(n -> List.of("t" + n % 128)), true);
      TagFilter one = new TagFilter(List.of(), List.of("t0"));

      assertThat(steps(index.view(), typed -> query(typed, ANY_OF_64, 0, false)))
          .isLessThan(4 * steps(index.view(), typed -> query(typed, one, 0, false)));
    }
  }

  @Test
  void theFirstTryAmongManyTagsSparesStepsAndChangesNoAnswer() {
    try (TestIndex index = TestIndex.manual(INFIX)) {
      index.load(entries(n -> List.of("t" + n % 128)), true);
      for (int edits : List.of(0, 1)) {
        Function<String, SuggestQuery> any = typed -> query(typed, ANY_OF_64, edits, false);
        Shortcuts.enable(true);
        List<List<Suggestion>> answers = TYPED.stream().map(any).map(index::suggest).toList();
        long tried = steps(index.view(), any);

        Shortcuts.enable(false);

        assertThat(TYPED.stream().map(any).map(index::suggest)).isEqualTo(answers);
        assertThat(steps(index.view(), any)).isGreaterThan(tried);
      }
    }
  }

  @Test
  void manyTagsThatTheBestEntriesLackCostALeafAndASeekEach() {
    List<Entry> entries = entries(n -> List.of(n < ENTRIES / 2 ? "heavy" : "t" + 2 * (n % 64)));
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(entries, true);

      assertThat(index.suggest(query("", ANY_OF_64, 0, false)))
          .extracting(found -> found.entry().weight())
          .isEqualTo(entries.stream().skip(ENTRIES / 2).limit(10).map(Entry::weight).toList());
      assertThat(steps(index.view(), typed -> query(typed, ANY_OF_64, 0, false)))
          .isLessThan(TYPED.size() * 64L * 24);
    }
  }

  @Test
  void anEntryThatReturnsToAnEmptiedIndexIsNoLongerPending() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      Entry only = Entry.of("only", 1);
      index.load(List.of(only), true);
      index.apply(new Change.Delete(NAME, List.of(only.key())));
      index.apply(new Change.Put(NAME, List.of(only)));

      assertThat(index.view().stats().pendingChanges()).isZero();
    }
  }

  @Test
  void distinctSkipsTheOtherIdsOfATermFoundByALaterWordOrAnAlias() {
    List<Entry> entries = new ArrayList<>();
    for (int n = 0; n < ENTRIES; n++) {
      int term = n % 20;
      entries.add(
          new Entry(
              "x" + term + " a" + term,
              "id" + n,
              term * 1e6 + random.nextInt(999),
              ByteString.EMPTY,
              List.of(),
              List.of("b" + term)));
    }
    try (TestIndex index = TestIndex.manual(INFIX)) {
      index.load(entries, true);

      assertThat(index.suggest(query("b", TagFilter.NONE, 0, true))).hasSize(10);
      assertThat(steps(index.view(), typed -> query(typed, TagFilter.NONE, 0, true)))
          .isLessThanOrEqualTo(
              2 * steps(index.view(), typed -> query(typed, TagFilter.NONE, 0, false)));
    }
  }

  @Test
  void workGrowsWithTheLimitAndNoFaster() {
    try (TestIndex index = TestIndex.manual(INFIX)) {
      index.load(entries(n -> List.of()), true);

      assertThat(steps(index.view(), typed -> SuggestQuery.of(Match.prefix(typed), 1000)))
          .isLessThanOrEqualTo(
              150 * steps(index.view(), typed -> SuggestQuery.of(Match.prefix(typed), 10)));
    }
  }

  @Test
  void aSearchDoesNotReadADeletedRange() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(entries(n -> List.of()), true);
      List.of("a", "b", "c")
          .forEach(prefix -> index.apply(new Change.DeletePrefix(NAME, prefix, false)));
      StepCounter steps = new StepCounter(StopCheck.NONE);

      Entry first =
          new Searcher(index.view().contents().tries(), steps)
              .search(SearchQuery.of(Match.prefix("")))
              .next();

      assertThat(first.term()).startsWith("d");
      assertThat(steps.steps()).isLessThan(5);
    }
  }

  @Test
  void probesSpareATypoQueryStepsAndChangeNoAnswer() {
    try (TestIndex index = TestIndex.manual(IndexOptions.DEFAULT)) {
      index.load(entries(n -> List.of()), true);
      Function<String, SuggestQuery> typo =
          typed -> query(typed + "abcdx", TagFilter.NONE, 2, false);
      List<List<Suggestion>> answers = TYPED.stream().map(typo).map(index::suggest).toList();
      long probed = steps(index.view(), typo);

      Shortcuts.enable(false);

      assertThat(TYPED.stream().map(typo).map(index::suggest)).isEqualTo(answers);
      assertThat(steps(index.view(), typo)).isGreaterThan(probed);
    }
  }

  /** Two-word terms with Zipf weights, the heaviest first. */
  private List<Entry> entries(IntFunction<List<String>> tags) {
    return IntStream.range(0, ENTRIES)
        .mapToObj(
            n ->
                Examples.tagged(
                    word() + " " + word(),
                    Math.floor(1e6 / (n + 1)),
                    tags.apply(n).toArray(String[]::new)))
        .toList();
  }

  private String word() {
    return new String(random.ints(6, 'a', 'i').toArray(), 0, 6);
  }

  private static SuggestQuery query(String typed, TagFilter filter, int edits, boolean distinct) {
    return new SuggestQuery(Match.prefix(typed), filter, 10, edits, distinct);
  }

  private static long steps(View view, Function<String, SuggestQuery> query) {
    StepCounter steps = new StepCounter(StopCheck.NONE);
    TYPED.forEach(typed -> view.suggest(query.apply(typed), steps));
    return steps.steps();
  }
}
