package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Location;
import dev.prefixd.client.Matching;
import dev.prefixd.client.Near;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.Ranking;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.TagFilter;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import io.grpc.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Today's SDK against the released server, whose jar {@code -Dreleased.jar} names. */
@EnabledIfSystemProperty(named = "released.jar", matches = ".+")
class ReleasedServerIT {
  @AutoClose private static ServerProcess server;
  @AutoClose private static PrefixClient client;

  @BeforeAll
  static void start() {
    ProcessBuilder command = Jar.prefixd().command("serve", "--in-memory", "--listen=127.0.0.1:0");
    List<String> words = command.command();
    words.set(words.indexOf("-jar") + 1, Path.of(System.getProperty("released.jar")).toString());
    server = ServerProcess.start(command).awaitHealthy();
    client = PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(2)).build();
  }

  @Test
  void concurrentWritesAreEachAppliedOnce() {
    Index index = client.createIndex("clicks");

    // The server is paused, so that the writes are certain to be under way together.
    server.pause();
    var clicks = Stream.generate(() -> index.incrementAsync("tea", 1)).limit(200).toList();
    server.resume();

    assertThat(clicks).map(CompletableFuture::join).map(Entry::weight).doesNotHaveDuplicates();
    assertThat(index.get("tea")).contains(Entry.of("tea", 200));
  }

  @Test
  void whatNeedsANewerServerFailsAndChangesNothing() {
    Entry teapot = Entry.of("teapot", 1).withId("1").withTags("sold");
    Index index = client.createIndex("shop");
    index.put(teapot);
    Entry priced = teapot.withWeight(2).withField("price", "9");
    Entry placed = teapot.withWeight(2).withLocation(new Location(0, 0));
    Index keeping = index.withKeepWeights(true);
    SuggestQuery tea = SuggestQuery.prefix("tea");
    IndexOptions byId = IndexOptions.defaults().withIdentity(Identity.ID);

    List<ThrowingCallable> calls =
        List.of(
            () -> index.put(priced),
            () -> index.putAllAsync(List.of(Entry.of("cup"), placed)).join(),
            () -> index.load(List.of(priced)),
            () -> index.replaceAll(List.of(placed)),
            () -> keeping.put(teapot.withWeight(2)),
            () -> keeping.replaceAll(List.of()),
            () -> index.update(EntryUpdate.of(teapot.key()).withWeight(2)),
            () -> index.deleteMatching(TagFilter.tags("sold")),
            () -> index.get(EntryKey.ofId("1")),
            () -> index.delete(EntryKey.ofId("1")),
            () -> index.increment(EntryKey.ofId("1"), 1),
            () -> index.count("", List.of("new")),
            () -> index.suggest(tea.withAllWords(true)),
            () -> index.suggest(tea.withNear(Near.of(0, 0).withRadiusKm(1))),
            () -> index.update(byId),
            () -> client.createIndex("new", byId),
            () -> client.createIndex("new", IndexOptions.defaults().withSearchFields("brand")),
            () ->
                client.createIndex("new", IndexOptions.defaults().withMatching(Matching.RELEVANCE)),
            client::serverInfo);

    for (ThrowingCallable call : calls) {
      assertThat(PrefixException.from(catchThrowable(call)).code())
          .isEqualTo(Status.Code.UNIMPLEMENTED);
    }
    assertThat(index.search("")).containsExactly(teapot);
    assertThat(client.listIndexes()).map(IndexInfo::name).doesNotContain("new");
  }

  @Test
  void whatTheSecondReleaseAddedWorksThereAndFailsOnTheFirst() {
    Index index = client.createIndex("sale");
    index.put(Entry.of("teapot", 1).withTags("sold"));
    SuggestQuery tea = SuggestQuery.prefix("tea");
    boolean first =
        catchThrowable(
                () ->
                    client.createIndex(
                        "words", IndexOptions.defaults().withMatching(Matching.WORDS)))
            != null;

    assertThat(index.suggest(tea).get(0).highlights()).containsExactly(new Highlight(0, 3));
    assertThat(index.suggest(tea.withRanking(Ranking.WEIGHT))).hasSize(1);
    List<ThrowingCallable> calls =
        List.of(
            () -> assertThat(index.suggest(tea.withNotTags("sold"))).isEmpty(),
            () -> assertThat(index.suggest(tea.withBoost("sold", 2))).hasSize(1),
            () -> assertThat(index.suggest(tea.withOffset(1))).isEmpty(),
            () -> assertThat(index.suggest(tea.withRanking(Ranking.EXACT_FIRST))).hasSize(1),
            () ->
                assertThat(
                        index
                            .page(SearchQuery.prefix("").withNotTags("sold").withLimit(5))
                            .entries())
                    .isEmpty(),
            () -> assertThat(index.update(IndexOptions.defaults()).entryCount()).isOne());
    for (ThrowingCallable call : calls) {
      if (first) {
        assertThatThrownBy(call)
            .isInstanceOfSatisfying(
                PrefixException.class,
                e -> assertThat(e.code()).isEqualTo(Status.Code.UNIMPLEMENTED));
      } else {
        assertThatNoException().isThrownBy(call);
      }
    }
  }
}
