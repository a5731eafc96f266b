package dev.prefixd.server.index;

import static dev.prefixd.server.index.Examples.aliased;
import static dev.prefixd.server.index.Examples.tagged;
import static dev.prefixd.server.index.TestIndex.NAME;
import static dev.prefixd.server.model.SuggestQuery.EDITS_BY_LENGTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ListAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users expect of ranked suggestions, by example. */
class SuggestExamplesTest {
  private static final IndexOptions WORDS = new IndexOptions(Matching.FOLDED, Infix.WORDS);
  private static final IndexOptions SUBSTRINGS =
      new IndexOptions(Matching.FOLDED, Infix.SUBSTRINGS);

  @Test
  void aSmallLimitGivesTheHeadOfTheFullRanking() {
    List<String> ranked = List.of("bez", "be", "beach", "bead", "bea", "bed");
    Examples index = Examples.of(ranked.toArray(String[]::new));
    for (int limit = 1; limit <= ranked.size(); limit++) {
      index.suggest("be", limit).isEqualTo(ranked.subList(0, limit));
    }
    Examples.of(Entry.of("oc", -1), Entry.of("od", -0.5), Entry.of("ob", -1), Entry.of("oa", -2))
        .suggest("o", 3)
        .containsExactly("od", "ob", "oc");
  }

  @Test
  void rankFollowsEveryKindOfChangeAtOnce() {
    EntryKey best = new EntryKey("lark", "");
    after(new Change.Increment(NAME, new EntryKey("lambs", ""), 9)).containsExactly("lambs");
    after(new Change.Increment(NAME, best, -9)).containsExactly("lamb");
    after(new Change.Put(NAME, List.of(Entry.of("lark", 0)))).containsExactly("lamb");
    after(new Change.Delete(NAME, List.of(best))).containsExactly("lamb");
    after(new Change.DeletePrefix(NAME, "LAR", false)).containsExactly("lamb");
  }

  @ParameterizedTest
  @CsvSource({
    "garden, grden, 1", "garden, gaarden, 1", "garden, gerden, 1", "garden, gadren, 1",
    "garden, harden, 1", "garden, agrden, 1", "garden, agrdne, 2", "собака, сбоака, 1",
    "東京都庁, 東亰都庁, 1", "🦊🦋🐝🐞, 🦊🐝🐞, 1", "café, CAFE, 0", "학교, 학겨, 1"
  })
  void anEditIsOneCodePointOfTheKeyInAnyScript(String term, String typed, int edits) {
    Examples index = Examples.of(term);
    for (Match match : List.of(Match.prefix(typed), Match.whole(typed))) {
      assertThat(index.suggestions(typos(match, 2)))
          .extracting(Suggestion::edits)
          .containsExactly(edits);
      index.suggest(typos(match, Math.max(0, edits - 1))).hasSize(edits == 0 ? 1 : 0);
    }
  }

  @Test
  void fewerEditsBeatAnyWeight() {
    Examples.of("bitter", "batter", "battle", "bottle")
        .suggest(typos(Match.prefix("bottle"), EDITS_BY_LENGTH))
        .containsExactly("bottle", "battle", "bitter", "batter");
    Examples.of("house", "horse", "hoarse")
        .suggest(new SuggestQuery(Match.prefix("hoarse"), TagFilter.NONE, 1, 2, false))
        .containsExactly("hoarse");
  }

  @ParameterizedTest
  @CsvSource({"ax, 0", "abx, 1", "abcxx, 0", "abcdx, 1", "abcdxx, 1", "abcxxx, 0"})
  void theLongerTheTextTheMoreEditsFuzzyAllows(String typed, int found) {
    Examples.of("abcdefg").suggest(typos(Match.prefix(typed), EDITS_BY_LENGTH)).hasSize(found);
  }

  @Test
  void spellCheckingComparesWholeTerms() {
    Examples index = Examples.of("believer", "believes", "believe", "belie");
    index.suggest(typos(Match.whole("beleive"), 1)).containsExactly("believe");
    index.suggest(typos(Match.whole("beleive"), 2)).startsWith("believe", "believer", "believes");
  }

  @Test
  void anEntryTakesOnePlaceHoweverManyWaysItMatches() {
    Examples index =
        Examples.of(aliased("Mumbai", 9, "Mumbay", "Bombay", "Bombaim"), Entry.of("Munich", 1));
    index.highlights(prefix("mu", 2)).containsExactly("[Mu]mbai", "[Mu]nich");
    index.highlights(prefix("bom", 2)).containsExactly("[Bom]bay");
    index.highlights(typos(Match.prefix("mumbay"), 1)).containsExactly("[Mumbay]");
    index.search("bom").isEmpty();
    Examples.of(WORDS, "Walla Walla", "Wall Street")
        .highlights(prefix("wall", 2))
        .containsExactly("[Wall]a Walla", "[Wall] Street");
  }

  @Test
  void distinctKeepsTheBestEntryOfEachTerm() {
    Examples index =
        Examples.of(
            Entry.of("Salem", "ma", 4),
            Entry.of("Salem", "or", 17),
            Entry.of("Salem", "in", 8),
            Entry.of("SALEM", 2),
            Entry.of("Salta", 1));
    index.suggest("sal", 3).containsExactly("Salem", "Salem", "Salem");
    assertThat(index.suggestions(new SuggestQuery(Match.prefix("sal"), TagFilter.NONE, 3, 0, true)))
        .extracting(found -> found.entry().term() + found.entry().id())
        .containsExactly("Salemor", "SALEM", "Salta");
  }

  @Test
  void infixFindsLaterWordsOrAnySubstring() {
    String[] terms = {"São Paulo", "Saint-Paul", "St.Pauli", "Paul", "Depaul"};
    Examples.of(terms).suggest("paul", 10).containsExactly("Paul");
    Examples words = Examples.of(WORDS, terms);
    words
        .highlights(prefix("paul", 10))
        .containsExactly("São [Paul]o", "Saint-[Paul]", "St.[Paul]i", "[Paul]");
    words.suggest("paul ", 10).containsExactly("Saint-Paul", "Paul");
    words.suggest("aul", 10).isEmpty();
    words.search("paul").containsExactly("Paul");
    words.suggest(SuggestQuery.of(Match.whole("paul"), 10)).containsExactly("Paul");
    Examples.of(SUBSTRINGS, terms).suggest("aul", 10).containsExactly(terms);
  }

  @Test
  void aMatchIsPlacedInTheOriginalText() {
    Examples index =
        Examples.of(SUBSTRINGS, "Große Straße", "ﬁne ﬂour", "🦊 cafe\u0301s", "서울 특별시");
    index.highlights(prefix("strass", 1)).containsExactly("Große [Straß]e");
    index.highlights(prefix("lou", 1)).containsExactly("ﬁne [ﬂou]r");
    index.highlights(prefix("fé", 1)).containsExactly("🦊 ca[fe\u0301]s");
    index.highlights(prefix("특ㅂ", 1)).containsExactly("서울 [특별]시");
  }

  @Test
  void aFilterNeverLosesALowRankedMatch() {
    List<Entry> entries = new ArrayList<>();
    for (int n = 0; n < 300; n++) {
      entries.add(tagged("sku" + n, 10 + n, "stocked"));
    }
    entries.add(tagged("skua", 2, "sale"));
    entries.add(tagged("skunk", 1, "sale", "stocked"));
    Examples index = new Examples(IndexOptions.DEFAULT, entries);
    index.suggest(filtered(List.of("sale"), List.of())).containsExactly("skua");
    index.suggest(filtered(List.of("stocked", "sale"), List.of())).containsExactly("skunk");
    index.suggest(filtered(List.of(), List.of("new", "sale"))).containsExactly("skua");
    index.suggest(filtered(List.of("stocked"), List.of("new", "sale"))).containsExactly("skunk");
    index.suggest(filtered(List.of("SALE"), List.of())).isEmpty();
  }

  @Test
  void aPatternCoversTheWholeTermAndRanksByWeight() {
    Examples index = Examples.of("cares", "Base", "care", "bare", "café", "bar");
    index.suggest(pattern("[abc][abc][pqrs][def]")).containsExactly("Base", "care", "bare");
    index.suggest(pattern("CA?E*")).containsExactly("cares", "care", "café");
    index.search(SearchQuery.of(Match.pattern("*r?"))).containsExactly("bare", "care");
    assertThatThrownBy(() -> index.suggest(pattern("ca[rf")))
        .isInstanceOf(RejectedException.class)
        .hasMessageContainingAll("pattern", "position 2", "never closed");
  }

  private static ListAssert<String> after(Change change) {
    List<Entry> entries = List.of(Entry.of("lark", 7), Entry.of("lamb", 3), Entry.of("lambs", 1));
    return new Examples(IndexOptions.DEFAULT, entries, change).suggest("la", 1);
  }

  private static SuggestQuery prefix(String text, int limit) {
    return SuggestQuery.of(Match.prefix(text), limit);
  }

  private static SuggestQuery pattern(String text) {
    return SuggestQuery.of(Match.pattern(text), 10);
  }

  private static SuggestQuery typos(Match match, int edits) {
    return new SuggestQuery(match, TagFilter.NONE, 10, edits, false);
  }

  private static SuggestQuery filtered(List<String> all, List<String> any) {
    return new SuggestQuery(Match.prefix("sku"), new TagFilter(all, any), 1, 0, false);
  }
}
