package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.Ranking;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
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
  void whatItWouldIgnoreFailsAndDoesNotGiveAWrongAnswer() {
    Index index = client.createIndex("shop");
    index.put(Entry.of("teapot", 1).withTags("sold"));
    SuggestQuery tea = SuggestQuery.prefix("tea");

    assertThat(index.suggest(tea).get(0).highlights()).containsExactly(new Highlight(0, 3));
    assertThat(index.suggest(tea.withRanking(Ranking.WEIGHT))).hasSize(1);
    List<ThrowingCallable> calls =
        List.of(
            () -> index.suggest(tea.withNotTags("sold")),
            () -> index.suggest(tea.withBoost("sold", 2)),
            () -> index.suggest(tea.withOffset(1)),
            () -> index.suggest(tea.withRanking(Ranking.EXACT_FIRST)),
            () -> index.page(SearchQuery.prefix("").withNotTags("sold").withLimit(5)),
            () -> index.update(IndexOptions.defaults()));
    for (ThrowingCallable call : calls) {
      assertThatThrownBy(call)
          .isInstanceOfSatisfying(
              PrefixException.class,
              e -> assertThat(e.code()).isEqualTo(Status.Code.UNIMPLEMENTED));
    }
  }
}
