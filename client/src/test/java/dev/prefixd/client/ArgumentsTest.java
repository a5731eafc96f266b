package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArgumentsTest {
  @RegisterExtension final FakeNode node = new FakeNode();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anUnpairedSurrogateIsRefusedInEveryText(int kind) {
    String bad = List.of("a\ud83d", "\ude00a", "\ude00\ud83d").get(kind);
    PrefixClient client = node.client();
    Index index = client.defaultIndex();
    Entry entry = Entry.of("😀");
    SuggestQuery suggest = SuggestQuery.prefix("😀");
    SearchQuery search = SearchQuery.prefix("😀");
    List<Consumer<String>> uses =
        List.of(
            Entry::of,
            entry::withId,
            entry::withPayload,
            entry::withTags,
            entry::withAliases,
            EntryKey::of,
            id -> EntryKey.of("a", id),
            SuggestQuery::whole,
            SuggestQuery::pattern,
            suggest::withTags,
            text -> Entry.of("a").withField("name", text),
            text -> Entry.of("a").withField(text, "value"),
            text -> EntryUpdate.ofId("1").withField("name", text),
            EntryUpdate.ofId("1")::withTerm,
            EntryUpdate.ofId("1")::withTagsAdded,
            EntryKey::ofId,
            TagFilter::tags,
            suggest::withAnyTags,
            SearchQuery::whole,
            SearchQuery::pattern,
            search::withStartAt,
            search::withCursor,
            search::withTags,
            search::withAnyTags,
            index::suggest,
            index::search,
            index::get,
            index::count,
            index::prefixesOf,
            index::commonPrefix,
            index::delete,
            index::deletePrefix,
            term -> index.increment(term, 1),
            client::index);

    for (Consumer<String> use : uses) {
      assertThatThrownBy(() -> use.accept(bad))
          .isInstanceOf(PrefixException.InvalidArgument.class)
          .hasMessageContaining("unpaired surrogate");
    }
    assertThat(index.putAsync(bad, 1)).isCompletedExceptionally();
    assertThat(node.headers).isEmpty();
  }

  @Test
  void whatTheWireWouldMisreadIsRefused() {
    assertThatThrownBy(() -> SearchQuery.prefix("").withLimit(-1))
        .hasMessageContaining("limit is -1");
    assertThatThrownBy(() -> SuggestQuery.prefix("").withMaxEdits(-1))
        .hasMessageContaining("maxEdits is -1");
    assertThatThrownBy(() -> SearchQuery.pattern("")).hasMessage("pattern is empty");
  }

  @Test
  void anEntryCannotBeChangedThroughItsPayload() {
    byte[] payload = {1};
    Entry entry = Entry.of("a").withPayload(payload);

    payload[0] = 2;
    entry.payload()[0] = 3;

    assertThat(entry).isEqualTo(Entry.of("a").withPayload(new byte[] {1}));
  }

  @Test
  void addressesMayOmitThePortAndHoldIpv6() {
    assertThat(Address.parseAll("search, [::1]:7,node_1.local:65535"))
        .containsExactly(
            new Address("search", 50051),
            new Address("[::1]", 7),
            new Address("node_1.local", 65535));
    // Building a client connects to nothing.
    try (PrefixClient client = PrefixClient.connect("[::1]:7,localhost:8")) {
      assertThat(client.channel().authority()).isEqualTo("[::1]:7");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a:",
        ":1",
        "a:0",
        "a:65536",
        "a:b",
        "a:1,",
        "::1",
        "a b",
        "http://localhost:1"
      })
  void aMalformedAddressIsRefusedWithTheRightForm(String address) {
    assertThatThrownBy(() -> PrefixClient.connect(address))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("HOST:PORT");
  }

  @Test
  void aBadPemFileIsNamed(@TempDir Path dir) throws IOException {
    Path empty = Files.createFile(dir.resolve("empty.pem"));

    assertThatThrownBy(
            PrefixClient.builder("localhost").trustedCertificates(dir.resolve("gone.pem"))::build)
        .hasMessageContainingAll("gone.pem", "no such file");
    assertThatThrownBy(PrefixClient.builder("localhost").trustedCertificates(empty)::build)
        .hasMessageContainingAll("empty.pem", "not a PEM file");
  }

  @Test
  void thePublicApiShowsNoGeneratedMessageAndHasEveryCallInBothForms() {
    List<Class<?>> types =
        List.of(
            PrefixClient.class,
            PrefixClient.Builder.class,
            Index.class,
            Entry.class,
            EntryKey.class,
            EntryUpdate.class,
            UpdateResult.class,
            TagFilter.class,
            Near.class,
            ServerInfo.class,
            SuggestQuery.class,
            SearchQuery.class,
            Suggestion.class,
            Results.class,
            Page.class,
            PutResult.class,
            LoadResult.class,
            IndexOptions.class,
            IndexInfo.class,
            Typeahead.class,
            PrefixException.class);
    for (Class<?> type : types) {
      assertThat(type.getConstructors()).isEmpty();
      assertThat(type.getFields()).isEmpty();
      assertThat(type.getMethods())
          .noneMatch(
              method -> method.toGenericString().matches(".*(prefixd\\.v1|protobuf|netty).*"));
    }

    Set<String> local = Set.of("name", "withTimeout", "withKeepWeights", "typeahead", "toString");
    List<String> calls =
        Stream.of(Index.class.getDeclaredMethods())
            .filter(
                method ->
                    Modifier.isPublic(method.getModifiers()) && !local.contains(method.getName()))
            .map(
                method ->
                    method.getName().replace("Async", "") + List.of(method.getParameterTypes()))
            .toList();
    assertThat(calls).isNotEmpty().allMatch(call -> Collections.frequency(calls, call) == 2);
  }
}
