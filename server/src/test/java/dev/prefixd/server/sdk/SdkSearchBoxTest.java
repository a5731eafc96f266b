package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Infix;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.Ranking;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import dev.prefixd.server.PrefixServer;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Word indexes, rankings and updates, from the SDK through a real server. */
@Timeout(120)
class SdkSearchBoxTest {
  private static final IndexOptions WORDS = IndexOptions.defaults().withMatching(Matching.WORDS);
  private static final List<List<String>> SAINT = List.of(List.of("st", "saint"));

  @AutoClose private final PrefixServer server = PrefixServer.startInProcess();

  @AutoClose
  private final PrefixClient client =
      PrefixClient.builder(server.channel()).timeout(Duration.ofMinutes(1)).build();

  @Test
  void highlightsAreJavaOffsetsInTextOrder() {
    Index index = client.createIndex("words", WORDS);
    index.put("🌳 Große 𝐀 Wiese", 1);

    Suggestion found = index.suggestAsync("wie gross").join().get(0);

    assertThat(found.highlights())
        .map(part -> found.matchedText().substring(part.start(), part.end()))
        .containsExactly("Groß", "Wie");
    assertThat(found.matchStart()).isEqualTo(3);
  }

  @Test
  void everyOptionOfAQueryReachesTheServer() {
    Index index = client.createIndex("words", WORDS);
    index.putAll(
        List.of(Entry.of("pen", 1), Entry.of("pencil", 9).withTags("a"), Entry.of("ink pen", 20)));
    SuggestQuery pen = SuggestQuery.prefix("pen");
    SuggestQuery byWeight = pen.withRanking(Ranking.WEIGHT);

    assertThat(terms(index, byWeight)).isEqualTo("ink pen, pencil, pen");
    assertThat(terms(index, pen)).isEqualTo("pen, ink pen, pencil");
    assertThat(terms(index, pen.withRanking(Ranking.EXACT_FIRST))).isEqualTo(terms(index, pen));
    assertThat(terms(index, pen.withRanking(Ranking.START_FIRST)))
        .isEqualTo("pen, pencil, ink pen");
    assertThat(terms(index, byWeight.withBoost("a", 3).withBoost("b", 9)))
        .isEqualTo("pencil, ink pen, pen");
    assertThat(terms(index, byWeight.withNotTags("a"))).isEqualTo("ink pen, pen");
    assertThat(terms(index, byWeight.withOffset(1).withLimit(1))).isEqualTo("pencil");
    assertThat(index.search(SearchQuery.prefix("p").withNotTags("a")))
        .containsExactly(Entry.of("pen", 1));
  }

  @Test
  void aLongPageStartsAtItsOffset() {
    Index index = client.createIndex("words", WORDS);
    index.load(IntStream.range(0, 1200).mapToObj(i -> Entry.of("item " + i, -i)));

    assertThat(index.suggest(SuggestQuery.prefix("it").withOffset(700).withLimit(300)))
        .map(Suggestion::term)
        .isEqualTo(IntStream.range(700, 1000).mapToObj(i -> "item " + i).toList());
  }

  @Test
  void anIndexIsUpdatedInPlace() {
    Index index = client.createIndex("places", IndexOptions.defaults().withInfix(Infix.WORDS));
    index.put("St. Louis", 1);
    assertThatThrownBy(() -> index.updateSynonyms(SAINT))
        .isInstanceOf(PrefixException.InvalidArgument.class);

    assertThat(index.updateAsync(WORDS).join().options()).isEqualTo(WORDS);
    assertThat(index.updateSynonymsAsync(SAINT).join().options())
        .isEqualTo(WORDS.withSynonyms(SAINT))
        .isNotEqualTo(WORDS);
    assertThat(index.suggest("saint lou")).hasSize(1);

    assertThat(index.update(IndexOptions.defaults()).options()).isEqualTo(IndexOptions.defaults());
    assertThat(index.suggest("lou")).isEmpty();
    assertThatThrownBy(() -> client.index("absent").update(WORDS))
        .isInstanceOf(PrefixException.NotFound.class);
  }

  private static String terms(Index index, SuggestQuery query) {
    return String.join(", ", index.suggest(query).stream().map(Suggestion::term).toList());
  }
}
