package dev.prefixd.server.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringIT {
  private static final String AWKWARD = "needle\n\033[2J\"";
  private static final String TOKEN = "token-0123456789abcdef";

  @Test
  void metricsAndLogsShowWhatHappened(@TempDir Path folder) throws IOException {
    Path tokens = Files.writeString(folder.resolve("tokens"), TOKEN + " admin");
    try (ServerProcess server =
        Jar.prefixd()
            .in(folder)
            .launch(
                "--tokens=" + tokens,
                "--metrics=127.0.0.1:0",
                "--log-format=json",
                "--slow-query=1ms",
                "--max-indexes=2")) {
      String address = server.awaitErr("prefixd listening on ([0-9.:]+)");
      String url = server.awaitErr("prefixd metrics on (http://[^\"]+)");
      try (PrefixClient client =
              PrefixClient.builder(address).token(TOKEN).timeout(Duration.ofMinutes(1)).build();
          PrefixClient stranger =
              PrefixClient.builder(address).timeout(Duration.ofMinutes(1)).build()) {
        work(client, stranger, server);
        await().atMost(60, SECONDS).untilAsserted(() -> checkMetrics(scrape(url)));
      }
      await()
          .atMost(60, SECONDS)
          .untilAsserted(
              () ->
                  assertThat(scrape(url))
                      .contains("prefixd_connections 0.0", openAutocompletes(0)));

      assertThat(server.stop()).isZero();
      List<JsonObject> log =
          server
              .err()
              .lines()
              .filter(line -> !line.startsWith("WARNING: ")) // The JVM's own.
              .map(line -> JsonParser.parseString(line).getAsJsonObject())
              .toList();
      assertThat(log)
          .filteredOn(event -> event.get("message").getAsString().equals("slow query"))
          .map(event -> event.get("text").getAsString())
          .contains(AWKWARD);
      assertThat(server.err()).doesNotContain("\033");
    }
  }

  private static void work(PrefixClient client, PrefixClient stranger, ServerProcess server) {
    Index shop = client.createIndex("shop");
    shop.put("needle", 1);
    shop.put("thread", 1);
    shop.compact();
    shop.put("thimble", 1);
    assertThat(shop.suggest("needle")).hasSize(1);

    assertThatExceptionOfType(PrefixException.ResourceExhausted.class)
        .isThrownBy(() -> client.createIndex("third"))
        .withMessageContaining("--max-indexes");
    assertThatExceptionOfType(PrefixException.NotFound.class)
        .isThrownBy(() -> client.index("needle").suggest("a"));
    assertThatExceptionOfType(PrefixException.Unauthenticated.class)
        .isThrownBy(() -> stranger.defaultIndex().put("a", 1));

    // A read of a revision that never comes is slow on any machine, once the server has begun it.
    CountRequest waiting = CountRequest.newBuilder().setPrefix(AWKWARD).setMinRevision(999).build();
    await()
        .atMost(60, SECONDS)
        .untilAsserted(
            () -> {
              assertThatExceptionOfType(StatusRuntimeException.class)
                  .isThrownBy(
                      () ->
                          PrefixSearchServiceGrpc.newBlockingStub(client.channel())
                              .withDeadlineAfter(200, MILLISECONDS)
                              .count(waiting));
              assertThat(server.err()).contains("\"Count\"");
            });
  }

  private static void checkMetrics(String metrics) throws IOException {
    String calls = "prefixd_rpc_calls_total{code=\"%s\",method=\"prefixd.v1.%s\"} %d.0";
    assertThat(metrics.lines())
        .contains(
            calls.formatted("OK", "PrefixSearchService/Put", 3),
            calls.formatted("UNAUTHENTICATED", "PrefixSearchService/Put", 1),
            calls.formatted("RESOURCE_EXHAUSTED", "IndexService/CreateIndex", 1),
            "prefixd_rpc_duration_seconds_count{method=\"prefixd.v1.PrefixSearchService/Put\"} 4",
            "prefixd_autocomplete_queries_total{code=\"OK\"} 1.0",
            "prefixd_autocomplete_queries_total{code=\"NOT_FOUND\"} 1.0",
            "prefixd_autocomplete_query_duration_seconds_count 2",
            "prefixd_index_entries{index=\"shop\"} 3.0",
            "prefixd_index_pending_changes{index=\"shop\"} 1.0",
            "prefixd_compaction_duration_seconds_count 1",
            "prefixd_connections 2.0",
            "prefixd_accepts_writes 1.0",
            "prefixd_serving 1.0",
            openAutocompletes(1));
    assertThat(metrics)
        .containsPattern("prefixd_fsync_duration_seconds_count [1-9]")
        .containsPattern("prefixd_index_bytes\\{index=\"shop\"} [1-9]")
        .contains("jvm_memory_used_bytes", "jvm_threads_current")
        .doesNotContain("needle");
    assertThat(names("# TYPE (prefixd_\\w+)", metrics))
        .isEqualTo(
            names(
                "\\| `(prefixd_\\w+)`",
                Files.readString(Jar.root().resolve("docs/reference/server.md"))));
  }

  private static String openAutocompletes(int count) {
    return "prefixd_rpc_open_streams{method=\"prefixd.v1.PrefixSearchService/Autocomplete\"} "
        + (double) count;
  }

  private static Set<String> names(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(m -> m.group(1)).collect(toSet());
  }

  private static String scrape(String url) throws IOException {
    try (InputStream body =
        URI.create(url).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
