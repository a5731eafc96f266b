package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Infix;
import dev.prefixd.client.LoadResult;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.PutResult;
import dev.prefixd.client.Results;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import dev.prefixd.client.Typeahead;
import dev.prefixd.server.PrefixServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Every call of the SDK, against the embedded server over Netty. */
@Timeout(120)
class SdkTest {
  private static final AtomicInteger NAMES = new AtomicInteger();
  private static PrefixServer server;
  private static PrefixClient client;

  @BeforeAll
  static void start() throws IOException {
    server = PrefixServer.start();
    client = PrefixClient.builder(server.address()).timeout(Duration.ofSeconds(60)).build();
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  private static Index indexOf(Entry... entries) {
    Index index =
        client.createIndex(
            "i" + NAMES.incrementAndGet(), IndexOptions.defaults().withInfix(Infix.WORDS));
    index.putAll(List.of(entries));
    return index;
  }

  private static Index words(String... terms) {
    return indexOf(Stream.of(terms).map(Entry::of).toArray(Entry[]::new));
  }

  @Test
  void futuresRemoveEntriesAndIndexes() {
    Index index = words("tea", "team", "ten", "toe", "top", "up");

    assertThat(index.commonPrefixAsync("tea").join()).isEqualTo("tea");
    assertThat(index.deleteAllAsync(List.of(EntryKey.of("ten"), EntryKey.of("no"))).join()).isOne();
    assertThat(index.deletePrefixAsync("te").join()).isEqualTo(2);
    assertThat(index.infoAsync().join().entryCount()).isEqualTo(3);
    assertThat(index.clearAsync().join()).isEqualTo(3);
    client.deleteIndexAsync(index.name()).join();
    assertThat(client.listIndexes()).noneMatch(info -> info.name().equals(index.name()));
  }

  @Test
  void aPayloadOfTextComesBackAsText() {
    Index index = indexOf(Entry.of("a").withPayload("żółw 😀"));

    assertThat(index.get("a").orElseThrow().payloadText()).isEqualTo("żółw 😀");
  }

  @Test
  void anEntryComesBackAsItWasPut() {
    Entry entry =
        Entry.of("a\0$😀", -1.5)
            .withId("7")
            .withPayload(new byte[] {0, -1})
            .withTags("x", "y")
            .withAliases("b");
    Index index = indexOf(entry);

    assertThat(index.get(entry.key())).contains(entry);
    assertThat(index.getAsync(entry.term()).join()).isEmpty();
    assertThat(index.increment(entry.key(), 2)).isEqualTo(entry.withWeight(0.5));
    assertThat(index.put(entry))
        .extracting(PutResult::created, PutResult::replaced)
        .containsExactly(0L, 1L);
  }

  @Test
  void deletesSayWhatTheyRemoved() {
    Index index = words("a", "b", "c", "da", "db", "e");

    assertThat(index.delete("a")).isTrue();
    assertThat(index.delete("a")).isFalse();
    assertThat(index.deleteAll(List.of(EntryKey.of("b"), EntryKey.of("c"), EntryKey.of("x"))))
        .isEqualTo(2);
    assertThat(index.deletePrefix("d")).isEqualTo(2);
    assertThatThrownBy(() -> index.deletePrefix(""))
        .isInstanceOf(PrefixException.InvalidArgument.class);
    assertThat(index.clear()).isEqualTo(1);
  }

  @Test
  void everySuggestOptionReachesTheServer() {
    Index index =
        indexOf(
            Entry.of("Paris", 9).withId("fr").withTags("eu", "capital"),
            Entry.of("Paris", 5).withId("tx").withTags("us"),
            Entry.of("Parma", 7).withTags("eu"));
    SuggestQuery par = SuggestQuery.prefix("par");
    Map<SuggestQuery, List<Double>> weights =
        Map.of(
            par,
            List.of(9.0, 7.0, 5.0),
            par.withLimit(1),
            List.of(9.0),
            par.withDistinct(true),
            List.of(9.0, 7.0),
            par.withTags("eu", "capital"),
            List.of(9.0),
            par.withAnyTags("us", "capital"),
            List.of(9.0, 5.0),
            SuggestQuery.prefix("parm").withFuzzy(true),
            List.of(7.0, 9.0, 5.0),
            SuggestQuery.prefix("parm").withFuzzy(true).withMaxEdits(0),
            List.of(7.0),
            SuggestQuery.whole("par"),
            List.of(),
            SuggestQuery.whole("pamra").withMaxEdits(1),
            List.of(7.0),
            SuggestQuery.pattern("*[a-c]"),
            List.of(7.0));

    weights.forEach(
        (query, expected) ->
            assertThat(index.suggest(query))
                .as("%s", query)
                .extracting(found -> found.entry().weight())
                .isEqualTo(expected));
  }

  @Test
  void everySearchOptionReachesTheServer() {
    Index index =
        indexOf(
            Entry.of("a").withTags("x"),
            Entry.of("ab").withTags("x", "y"),
            Entry.of("b").withTags("y"),
            Entry.of("c"));
    SearchQuery all = SearchQuery.prefix("");
    Map<SearchQuery, String> terms =
        Map.of(
            all.withLimit(2), "a ab",
            all.withDescending(true).withStartAt("b"), "b ab a",
            all.withTags("x", "y"), "ab",
            all.withAnyTags("x", "y"), "a ab b",
            all.withCursor(index.page(all.withLimit(3)).nextCursor().orElseThrow()), "c",
            SearchQuery.whole("A"), "a",
            SearchQuery.pattern("?"), "a b c",
            SearchQuery.prefix("z"), "");

    terms.forEach(
        (query, expected) ->
            assertThat(String.join(" ", index.search(query).map(Entry::term).toList()))
                .as("%s", query)
                .isEqualTo(expected));
  }

  @Test
  void matchesCutTheOriginalTextWhereFoldingChangedItsLength() {
    Index index = indexOf(Entry.of("😀 Straße 𝒜"), Entry.of("x").withAliases("🙂🙂 ﬁne"));

    assertThat(Stream.of("strass", "fin").map(typed -> index.suggest(typed).get(0)))
        .extracting(found -> found.matchedText().substring(found.matchStart(), found.matchEnd()))
        .containsExactly("Straß", "ﬁn");
  }

  @Test
  void countsPrefixesAndCompletions() {
    Index index = words("4", "44", "4420", "Interval", "internal");

    assertThat(index.count("4")).isEqualTo(3);
    assertThat(index.prefixesOf("442079"))
        .extracting(Entry::term)
        .containsExactly("4420", "44", "4");
    assertThat(index.prefixesOf("442079", 1)).extracting(Entry::term).containsExactly("4420");
    assertThat(index.commonPrefix("i")).isEqualTo("inter");
  }

  @Test
  void indexesAreCreatedDescribedCompactedAndDeleted() {
    IndexOptions options =
        IndexOptions.defaults().withMatching(Matching.EXACT).withInfix(Infix.SUBSTRINGS);
    Index index = client.createIndexAsync("managed", options).join();
    index.put("a", 1);

    assertThat(index.info().options()).isEqualTo(options);
    assertThat(index.compactAsync().join())
        .extracting(IndexInfo::entryCount, IndexInfo::pendingChanges)
        .containsExactly(1L, 0L);
    assertThat(client.listIndexes()).extracting(IndexInfo::name).contains("default", "managed");
    assertThatThrownBy(() -> client.createIndex("managed"))
        .isInstanceOf(PrefixException.AlreadyExists.class);

    client.deleteIndex("managed");
    for (Runnable call :
        List.<Runnable>of(
            () -> index.suggest("a"),
            () -> index.search("a"),
            () -> index.load(List.of()),
            index::info)) {
      assertThatThrownBy(call::run)
          .isInstanceOf(PrefixException.NotFound.class)
          .hasMessageContaining("managed");
    }
  }

  @Test
  void aLoadIsAllOrNothing() {
    Index index = words("old");
    Stream<Entry> failing =
        IntStream.range(0, 30_000).mapToObj(i -> Entry.of("new" + 1 / (20_000 - i)));

    assertThatThrownBy(() -> index.replaceAll(failing)).isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> index.replaceAll(List.of(Entry.of("fine"), Entry.of(""))))
        .isInstanceOf(PrefixException.InvalidArgument.class);
    assertThat(index.search("")).containsExactly(Entry.of("old"));

    LoadResult result =
        index.replaceAll(List.of(Entry.of("b"), Entry.of("a", 1), Entry.of("a", 2)));
    assertThat(result)
        .extracting(LoadResult::loaded, LoadResult::duplicates)
        .containsExactly(2L, 1L);
    assertThat(index.search("")).containsExactly(Entry.of("a", 2), Entry.of("b"));
  }

  @Test
  void writesAndAnswersOverFourMebibytesAreSplitOrMarked() {
    byte[] payload = new byte[64 << 10];
    Index index =
        indexOf(
            IntStream.range(0, 100)
                .mapToObj(i -> Entry.of("t" + i).withPayload(payload))
                .toArray(Entry[]::new));

    Results<Suggestion> some = index.suggest(SuggestQuery.prefix("t").withLimit(100));

    assertThat(some.truncated()).isTrue();
    assertThat(some).hasSizeBetween(1, 63);
    assertThat(index.search("t").count()).isEqualTo(100);
  }

  @Test
  void aTypeaheadEndsOnTheLastKeystrokeAndNeverGoesBack() {
    Index index = words("a".repeat(200));
    List<Integer> lengths = new CopyOnWriteArrayList<>();

    try (Typeahead box = index.typeahead((text, suggestions) -> lengths.add(text.length()))) {
      IntStream.rangeClosed(1, 200)
          .forEach(length -> box.update(SuggestQuery.prefix("a".repeat(length)).withFuzzy(true)));

      await().atMost(Duration.ofSeconds(60)).until(() -> lengths.contains(200));
    }
    assertThat(lengths).isSorted().doesNotHaveDuplicates();
  }
}
