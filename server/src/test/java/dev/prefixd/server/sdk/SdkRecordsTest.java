package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Location;
import dev.prefixd.client.Matching;
import dev.prefixd.client.Near;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import dev.prefixd.client.TagFilter;
import dev.prefixd.client.UpdateResult;
import dev.prefixd.server.PrefixServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Records by id and relevance queries, through the SDK and a real server. */
class SdkRecordsTest {
  private static final IndexOptions OPTIONS =
      IndexOptions.defaults()
          .withMatching(Matching.RELEVANCE)
          .withSearchFields("region")
          .withIdentity(Identity.ID);
  private static final Entry PARIS =
      Entry.of("Paris", 25)
          .withId("1")
          .withTags("us")
          .withField("region", "🤠 Texas")
          .withLocation(new Location(33.66, -95.56));

  @AutoClose private final PrefixServer server = PrefixServer.start();

  @AutoClose
  private final PrefixClient client =
      PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(1)).build();

  private final Index index = client.createIndex("places", OPTIONS);

  SdkRecordsTest() throws IOException {
    index.putAll(List.of(PARIS, Entry.of("Paris", 2100).withId("2").withTags("fr")));
  }

  @Test
  void aSuggestionSaysHowItMatched() {
    SuggestQuery query = SuggestQuery.prefix("paris hotel texas").withNear(Near.of(33.66, -95.56));
    List<Suggestion> found = index.suggestAsync(query).join();

    assertThat(found.get(0).entry()).isEqualTo(PARIS);
    assertThat(found.get(0).fieldHighlights())
        .isEqualTo(Map.of("region", List.of(new Highlight(3, 8))));
    assertThat(found.get(0).distanceKm()).hasValue(0);
    assertThat(found.get(0).score()).isGreaterThan(found.get(1).score());
    assertThat(found).map(Suggestion::missingWords).containsExactly(1, 2);
    assertThat(index.suggest(query.withAllWords(true))).isEmpty();
  }

  @Test
  void concurrentUpdatesByIdAreEachAppliedOnce() {
    var renames =
        IntStream.range(0, 200)
            .mapToObj(
                i -> index.updateAsync(EntryUpdate.ofId("1").withTerm("Paris " + i).withDelta(1)))
            .toList();

    assertThat(renames).map(CompletableFuture::join).containsOnly(true);
    assertThat(index.get(EntryKey.ofId("1")).orElseThrow().fields()).isEqualTo(PARIS.fields());
    assertThat(index.increment(EntryKey.ofId("1"), 1).weight()).isEqualTo(226);
    assertThat(index.count("")).isEqualTo(2);
  }

  @Test
  void aMissingEntryIsCountedAndNeverCreated() {
    UpdateResult result =
        index.updateAll(
            Stream.of("1", "2", "3")
                .map(id -> EntryUpdate.ofId(id).withTagsAdded("seen"))
                .toList());

    assertThat(List.of(result.updated(), result.missing(), result.revision()))
        .containsExactly(2L, 1L, client.revision());
    assertThatThrownBy(() -> index.increment(EntryKey.ofId("3"), 1))
        .isInstanceOf(PrefixException.NotFound.class);
    assertThat(index.count("par", List.of("seen", "us"))).isOne();
    assertThat(index.deleteMatchingAsync(TagFilter.tags("seen").withNotTags("us")).join()).isOne();
    assertThat(index.delete(EntryKey.ofId("1"))).isTrue();
    assertThat(index.count("")).isZero();
  }

  @Test
  void putsAndLoadsCanKeepWeights() {
    Index keeping = index.withKeepWeights(true).withTimeout(Duration.ofMinutes(2));

    assertThat(keeping.put(Entry.of("Parys", 1).withId("1")).replaced()).isOne();
    keeping.replaceAll(List.of(Entry.of("Lamar", 1).withId("1"), Entry.of("Reno", 3).withId("3")));

    assertThat(index.search(""))
        .containsExactly(Entry.of("Lamar", 25).withId("1"), Entry.of("Reno", 3).withId("3"));
  }

  @Test
  void anUpdateReplacesEveryOption() {
    assertThat(index.updateSynonyms(List.of()).options()).isEqualTo(OPTIONS);
    assertThat(index.update(IndexOptions.defaults()).options()).isEqualTo(IndexOptions.defaults());
    assertThat(index.update(OPTIONS).options()).isEqualTo(OPTIONS);
  }

  @Test
  void manyProgramsMayCreateAnIndexAsTheyStart() {
    var starts =
        Stream.generate(() -> client.createIndexIfAbsentAsync("fresh", OPTIONS)).limit(8).toList();

    assertThat(starts).map(start -> start.join().info().options()).containsOnly(OPTIONS);
    assertThat(client.createIndexIfAbsent("places", IndexOptions.defaults()).info().options())
        .isEqualTo(OPTIONS);
    assertThat(client.serverInfo().version()).matches("\\d+\\.\\d+\\.\\d+.*");
  }
}
