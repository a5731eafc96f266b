package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static dev.prefixd.server.index.TestIndex.WORDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a word index highlights, refuses and costs. The model tests cover what it finds. */
class WordExamplesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          New York|york new|[New] [York]
          St. Louis|st lou|[St]. [Lou]is
          Bora Bora|bo bora|[Bo]ra [Bora]
          Bora Bob|bo bora|[Bora] [Bo]b
          Wi-Fi router|wifi|[Wi-Fi] router
          toothbrush|tooth br|[toothbr]ush
          parseInvoice|invo|parse[Invo]ice
          城市图书馆|图书|城市[图书]馆
          ນະຄອນຫຼວງວຽງຈັນ|ວຽງ|ນະຄອນຫຼວງ[ວຽງ]ຈັນ
          រាជធានីភ្នំពេញ|ភ្នំពេញ|រាជធានី[ភ្នំពេញ]
          ရန်ကုန်မြို့|မြို့|ရန်ကုန်[မြို့]
          Orbit™lamp|lamp orbit|[Orbit]™[lamp]
          Lübeck|lueb|[Lüb]eck
          Große Wiese|wie gros|[Groß]e [Wie]se
          🌳 ﬁg grove|grov f|🌳 [ﬁ]g [grov]e
          Nuts & Bolts|and nuts|[Nuts] [&] Bolts
          Miller's Lane|millers|[Miller's] Lane
          red cotton shirt|red shi|[red] cotton [shi]rt
          São Paulo|sao paolo|[São] [Paulo]
          Copper Kettle|kettel coper|[Copper] [Kettle]
          """)
  void everyMatchedPartIsHighlighted(String term, String typed, String highlighted) {
    Examples.of(WORDS, term, "other").highlights(fuzzy(typed)).containsExactly(highlighted);
  }

  @Test
  void aSynonymThatTheLastReleaseTookForOneWordIsStillAccepted() {
    IndexOptions options =
        new IndexOptions(Matching.WORDS, Infix.NONE, List.of(List.of("™", "10²", "mark", "sign")));

    Examples.of(options, "Mark", "other").suggest("sign", 5).containsExactly("Mark");
  }

  @Test
  void aSynonymStandsForAWholeWordOnly() {
    IndexOptions options =
        new IndexOptions(Matching.WORDS, Infix.NONE, List.of(List.of("St.", "Saint")));
    Examples.of(options, "Stone Bridge", "St. Ives")
        .highlights(fuzzy("saint"))
        .containsExactly("[St]. Ives");
  }

  @Test
  void aNameOfPunctuationIsFoundByTypingItAndFavouredByNoEmptyBox() {
    Examples bands = Examples.of(WORDS, "Queen", "!!!");
    bands.suggest("!!!", 5).containsExactly("!!!", "Queen");
    bands.suggest("", 5).containsExactly("Queen", "!!!");
  }

  @Test
  void badInputNamesItsField() {
    try (TestIndex index = TestIndex.manual(WORDS)) {
      assertThatThrownBy(() -> index.suggest(fuzzy("a ".repeat(17))))
          .hasMessage("prefix has 17 words; the limit is 16");
      assertThatThrownBy(() -> index.apply(new Change.UpdateIndex(NAME, null, Infix.WORDS, null)))
          .hasMessageStartingWith("infix must be");
      List<List<String>> phrase = List.of(List.of("ny", "new york"));
      assertThatThrownBy(() -> index.apply(new Change.UpdateIndex(NAME, null, null, phrase)))
          .hasMessageStartingWith("synonyms[0].words[1] is not a single word");
      IndexOptions folded =
          new IndexOptions(Matching.FOLDED, Infix.NONE, List.of(List.of("a", "b")));
      assertThatThrownBy(() -> index.apply(new Change.CreateIndex("other", folded)))
          .hasMessage("synonyms need MATCHING_WORDS or MATCHING_RELEVANCE");
      assertThat(index.view().options()).isEqualTo(WORDS);
    }
  }

  /**
   * Each text has fifteen a's, so every way is tried to the end and none succeeds without edits.
   */
  @ParameterizedTest
  @CsvSource({"0,0", "2,10"})
  void sixteenWordsAgainstLongTermsTakePolynomialWork(int edits, int found) {
    try (TestIndex index = TestIndex.manual(WORDS)) {
      index.put(
          IntStream.range(0, 20)
              .mapToObj(n -> Entry.of("a ".repeat(15) + "b ".repeat(2020) + n, n))
              .toList());
      StepCounter steps = new StepCounter(StopCheck.NONE);
      SuggestQuery query =
          new SuggestQuery(Match.prefix("a ".repeat(16)), TagFilter.NONE, 10, edits, false);

      assertThat(index.view().suggest(query, steps)).hasSize(found);
      assertThat(steps.steps()).isLessThan(20 * 16 * 2048 * 4L);
    }
  }

  /** Enough entries for prefixes with lists of their own, and for several segments. */
  @Test
  void aLargeIndexThatIsWrittenToAnswersAsTheModelDoes() {
    Random random = new Random(5);
    BruteForceIndex model = new BruteForceIndex(WORDS);
    CompactionPolicy smallSorts = new CompactionPolicy(100_000, 1, 1 << 26, 30_000);
    try (TestIndex index = TestIndex.manual(WORDS, smallSorts)) {
      List<Entry> entries =
          Stream.generate(() -> Entry.of(phrase(random, 3, 6), random.nextInt(50)))
              .limit(3000)
              .toList();
      index.load(entries, true);
      entries.forEach(model::put);
      for (int i = 0; i < 600; i++) {
        Entry changed = entries.get(random.nextInt(entries.size())).withWeight(random.nextInt(60));
        if (i % 2 == 0) {
          // A new tag takes the entry to another segment, where a new weight leaves it in place.
          changed = changed.withDetails("", ByteString.EMPTY, List.of("t" + i), List.of());
        }
        model.put(changed);
        index.put(List.of(changed));
        if (i % 12 == 0) {
          SuggestQuery query = fuzzy(phrase(random, 1 + random.nextInt(3), 1 + random.nextInt(5)));
          assertThat(index.suggest(query).stream().map(Suggestion::entry))
              .as("%s", query)
              .isEqualTo(model.suggest(query).stream().map(Suggestion::entry).toList());
        }
      }
      assertThat(index.view().contents().segments().list()).hasSizeBetween(3, 7);
    }
  }

  private static String phrase(Random random, int words, int longest) {
    return Stream.generate(() -> random.ints(1 + random.nextInt(longest), 'a', 'g').toArray())
        .limit(words)
        .map(letters -> new String(letters, 0, letters.length))
        .collect(Collectors.joining(" "));
  }

  private static SuggestQuery fuzzy(String typed) {
    return new SuggestQuery(
        Match.prefix(typed), TagFilter.NONE, 10, SuggestQuery.EDITS_BY_LENGTH, false);
  }
}
