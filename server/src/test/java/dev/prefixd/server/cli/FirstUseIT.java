package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SuggestRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar serves the example cities as a word index. */
class FirstUseIT {
  private static final Map<String, String> CITIES =
      Map.of("york new", "New York", "st louis", "St. Louis", "sao paolo", "São Paulo");

  @TempDir Path folder;

  @Test
  void whatPeopleTypeFindsItsCityAndTheOptionsOutliveARestart() {
    String data = "--data=" + folder.resolve("data");
    String load = "--load=" + Jar.root().resolve("examples/cities.tsv");

    try (ServerProcess server = Jar.prefixd().serve(data, load, "--matching=words")) {
      CITIES.forEach(
          (typed, city) ->
              assertThat(server.run("suggest", "--fuzzy", typed).out()).startsWith(city + "\t"));
    }

    try (ServerProcess server = Jar.prefixd().serve(data, load, "--matching=exact");
        PrefixClient client =
            PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(2)).build()) {
      assertThat(server.err()).contains("keeps its options");
      var stub = PrefixSearchServiceGrpc.newBlockingStub(client.channel());
      CITIES.forEach(
          (typed, city) -> {
            var query = SuggestQuery.prefix(typed).withFuzzy(true);
            var request = SuggestRequest.newBuilder().setPrefix(typed).setFuzzy(true).build();
            assertThat(client.defaultIndex().suggest(query).get(0).term()).isEqualTo(city);
            assertThat(stub.suggest(request).getSuggestions(0).getEntry().getTerm())
                .isEqualTo(city);
          });
    }
  }

  @Test
  void aFileThatCannotBeLoadedLeavesTheOptionsAsTheyWere() {
    String data = "--data=" + folder.resolve("data");
    String absent = "--load=" + folder.resolve("absent.txt");
    try (ServerProcess failed = Jar.prefixd().launch(data, absent, "--matching=words")) {
      assertThat(failed.awaitExit()).isEqualTo(1);
    }

    try (ServerProcess server = Jar.prefixd().serve(data)) {
      assertThat(server.run("index", "show", "--json").out()).contains("\"matching\":\"folded\"");
    }
  }
}
