package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a relevance index scores, highlights, refuses and costs, held to values. */
class RelevanceExamplesTest {
  private static final IndexOptions OPTIONS =
      new IndexOptions(
          Matching.RELEVANCE,
          Infix.NONE,
          List.of(
              List.of("sofa", "couch"),
              List.of("torch", "flashlight"),
              List.of("hot dog", "frankfurter")),
          List.of("state"),
          Identity.TERM_AND_ID);
  private static final Location DALLAS = new Location(32.78, -96.8);

  @Test
  void eachWayInTheManualHasTheQualityShown() throws IOException {
    String page = Files.readString(Path.of("..", "docs", "reference", "relevance-rules.md"));
    List<MatchResult> rows =
        Pattern.compile("(?m)^\\| .* \\| `(.*)` \\| (.*) \\| ([\\d.]+) \\|$")
            .matcher(page)
            .results()
            .toList();
    var ways = List.of(BruteForceReadings.Way.values());
    assertThat(rows).hasSameSizeAs(ways);
    for (int i = 0; i < rows.size(); i++) {
      String typed = rows.get(i).group(1).replace('␠', ' ');
      String term = rows.get(i).group(2);
      int words = typed.strip().split(" ", -1).length;
      double expected =
          words * (2 + Math.log(2)) * Double.parseDouble(rows.get(i).group(3))
              - 2 * Math.log(1 + term.split("-", -1).length)
              + 0.5 * (words - 1)
              + (ways.get(i).isWhole() ? 2.5 : 0);
      assertThat(ask(typed, Entry.of(term, 0)).get(0).relevance().score())
          .as(typed)
          .isCloseTo(expected, within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          New York|new yrok city hall|[New] [York]
          Memory card 64GB|64 gb memo|[Memo]ry card [64GB]
          Invoice 000482|482|Invoice [000482]
          Wi-Fi router|wif|[Wi-F]i router
          U.S.A. Today|usa|[U.S.A]. Today
          parseInvoiceLine|line parse|[parse]Invoice[Line]
          Køge Bugt|koeg|[Køg]e Bugt
          Mueller|müller|[Mueller]
          Hot dog buns|frankfurter|[Hot dog] buns
          Frankfurter|hot do|[Frankfurter]
          城市图书馆|图书馆|城市[图书馆]
          城市图书馆|馆|城市图书[馆]
          ນະຄອນຫຼວງວຽງຈັນ|ວຽງຈັນ|ນະຄອນຫຼວງ[ວຽງຈັນ]
          """)
  void everyMatchedPartIsHighlighted(String term, String typed, String highlighted) {
    Examples.of(OPTIONS, term, "other")
        .highlights(SuggestQuery.of(Match.prefix(typed), 1))
        .containsExactly(highlighted);
  }

  @Test
  void aMatchSaysWhatWasMissingAndWhatAFieldHeld() {
    Suggestion found = ask("paris tx hotel", paris("Texas (TX)", 1, DALLAS)).get(0);

    assertThat(found.relevance().missingWords()).isEqualTo(1);
    assertThat(found.relevance().fieldHighlights())
        .isEqualTo(Map.of("state", List.of(new Span(7, 9))));
    assertThat(ask("texas", paris("Texas", 1, DALLAS)).get(0).highlights())
        .containsExactly(new Span(0, 0));
  }

  @Test
  void theNearerOfTwoNamesakesLeadsAndARadiusLeavesTheOtherOut() {
    Entry texan = paris("Texas", 25_000, new Location(33.66, -95.56));
    Examples both =
        new Examples(
            OPTIONS,
            List.of(
                paris("France", 2_100_000, new Location(48.86, 2.35)),
                texan,
                paris("Nowhere", 3e6, null)));

    List<Suggestion> found = both.suggestions(near(Double.POSITIVE_INFINITY));

    assertThat(found).map(one -> one.entry().id()).containsExactly("Texas", "France", "Nowhere");
    assertThat(found.get(0).relevance().distanceKm().orElseThrow()).isCloseTo(151, within(1.0));
    assertThat(found.get(2).relevance().distanceKm()).isEmpty();
    assertThat(both.suggestions(near(200))).map(Suggestion::entry).containsExactly(texan);
  }

  @Test
  void whatAKindDoesNotTakeIsRefusedByName() {
    SuggestQuery ranked =
        new SuggestQuery(
            Match.prefix("a"), TagFilter.NONE, 1, 0, false, Ranking.WEIGHT, List.of(), 0);
    SuggestQuery lowered =
        new SuggestQuery(
            Match.prefix("a"),
            TagFilter.NONE,
            1,
            0,
            false,
            Ranking.DEFAULT,
            List.of(new Boost("x", 0.5)),
            0);

    assertThatThrownBy(() -> Examples.of(OPTIONS, "a").suggest(ranked))
        .hasMessageStartingWith("ranking ");
    assertThatThrownBy(() -> Examples.of(TestIndex.WORDS, "a").suggest(near(1)))
        .hasMessageStartingWith("near ");
    assertThatThrownBy(() -> Examples.of("a").suggest(lowered))
        .hasMessageStartingWith("boosts[0].factor ");
  }

  @ParameterizedTest
  @CsvSource({"WORDS,0", "WORDS,-1", "WORDS,2", "RELEVANCE,-1"})
  void aRepeatedWordCostsFarLessThanCheckingEachEntryThatHasIt(Matching matching, int edits) {
    int entries = 8000;
    try (TestIndex index = TestIndex.manual(new IndexOptions(matching, Infix.NONE))) {
      index.load(
          IntStream.range(0, entries)
              .mapToObj(
                  n -> Entry.of((n % 400 == 0 ? "an able ape ate " : "") + "apple " + n, n % 97))
              .toList(),
          true);

      assertThat(
              steps(
                  index,
                  new SuggestQuery(Match.prefix("a a a a a a"), TagFilter.NONE, 10, edits, false)))
          .isLessThan(entries / 2);
    }
  }

  @Test
  void entriesThatTieOrHaveAnAcronymAreNotAllScored() {
    int entries = 8000;
    try (TestIndex index = TestIndex.manual(OPTIONS)) {
      index.load(
          IntStream.range(0, entries)
              .mapToObj(
                  n ->
                      n % 2 == 0
                          ? Entry.of("University " + n, 0)
                          : Examples.aliased("The Royal Open University " + n, 0, "ROU"))
              .toList(),
          true);

      for (String typed : List.of("univ", "university", "nowhere university")) {
        assertThat(steps(index, SuggestQuery.of(Match.prefix(typed), 10)))
            .as(typed)
            .isLessThan(entries / 3);
      }
    }
  }

  @Test
  void boostsThatNoEntryHasTwoOfDoNotHaveAllTheirEntriesScored() {
    int entries = 8000;
    List<Boost> boosts = IntStream.range(0, 16).mapToObj(n -> new Boost("brand" + n, 2)).toList();
    try (TestIndex index = TestIndex.manual(OPTIONS)) {
      index.load(
          IntStream.range(0, entries)
              .mapToObj(
                  n ->
                      Entry.of("Lamp " + n, n)
                          .withDetails("", ByteString.EMPTY, List.of("brand" + n % 16), List.of()))
              .toList(),
          true);
      SuggestQuery query =
          new SuggestQuery(
              Match.prefix("lamp"),
              TagFilter.NONE,
              10,
              0,
              false,
              Ranking.DEFAULT,
              boosts,
              0,
              false,
              null);

      assertThat(steps(index, query)).isLessThan(entries / 3);
    }
  }

  private static long steps(TestIndex index, SuggestQuery query) {
    StepCounter steps = new StepCounter(StopCheck.NONE);
    index.view().suggest(query, steps);
    return steps.steps();
  }

  private static List<Suggestion> ask(String typed, Entry entry) {
    return new Examples(OPTIONS, List.of(entry))
        .suggestions(SuggestQuery.of(Match.prefix(typed), 10));
  }

  private static Entry paris(String state, double weight, Location location) {
    return Entry.of("Paris", state, weight).withFields(Map.of("state", state), location);
  }

  private static SuggestQuery near(double radiusKm) {
    return new SuggestQuery(
        Match.prefix("paris"),
        TagFilter.NONE,
        10,
        0,
        false,
        Ranking.DEFAULT,
        List.of(),
        0,
        false,
        new Near(DALLAS, 10, radiusKm));
  }
}
