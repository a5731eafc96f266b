package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds a word index to the model where it has both bitmaps and sparse lists of many batches. */
class CommonAndRareWordsTest {
  private static final int ENTRIES = 2500;

  private final Random random = new Random(5);

  /** Short words of few letters, so that a typed word can often be read as several. */
  private final List<String> vocabulary =
      IntStream.range(0, 400)
          .mapToObj(n -> random.ints(1 + random.nextInt(5), 'a', 'i').toArray())
          .map(letters -> new String(letters, 0, letters.length))
          .toList();

  @Test
  void everyAnswerEqualsTheModels() {
    BruteForceIndex model = new BruteForceIndex(TestIndex.WORDS);
    List<Entry> entries =
        Stream.generate(() -> Examples.tagged(words(4), random.nextInt(999), "t" + zipf(100)))
            .limit(ENTRIES)
            .toList();
    entries.forEach(model::put);
    try (TestIndex index = TestIndex.manual(TestIndex.WORDS)) {
      index.load(entries, true);
      assertThat(ask(index, model)).isGreaterThan(100);

      List<Entry> clicked =
          entries.stream().limit(ENTRIES / 8).map(entry -> entry.withWeight(zipf(2000))).toList();
      clicked.forEach(model::put);
      index.put(clicked);
      assertThat(ask(index, model)).isGreaterThan(100);
    }
  }

  /** Returns how many suggestions the answers held. */
  private int ask(TestIndex index, BruteForceIndex model) {
    int found = 0;
    for (int i = 0; i < 25; i++) {
      String typed = i % 4 == 0 ? words(3).replaceFirst(" ", "") : words(3);
      TagFilter filter =
          i % 5 == 0 ? new TagFilter(List.of("t" + zipf(100)), List.of()) : TagFilter.NONE;
      SuggestQuery query =
          new SuggestQuery(Match.prefix(typed), filter, 200, i % 7 == 0 ? 1 : 0, false);
      List<?> answer =
          new BruteForceRanking(model.options(), query).checkHighlights(index.suggest(query));
      assertThat(answer).as("%s", query).isEqualTo(model.suggest(query));
      found += answer.size();
    }
    return found;
  }

  private String words(int most) {
    return Stream.generate(() -> vocabulary.get(zipf(vocabulary.size())))
        .limit(2 + random.nextInt(most - 1))
        .collect(Collectors.joining(" "));
  }

  /** Below a bound, each number about as often as its inverse. */
  private int zipf(int bound) {
    return (int) Math.pow(bound, random.nextDouble()) - 1;
  }
}
