package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Calls the packaged jar through two clients by the Connect protocol's authors. */
@EnabledIfSystemProperty(
    named = "connect.clients",
    matches = "true",
    disabledReason = "needs npm install in server/, and -Dconnect.clients")
class ConnectClientsIT {
  private static final Path MODULE = Jar.root().resolve("server");

  private static ServerProcess server;
  private static String url;

  @BeforeAll
  static void start() {
    String cities = Jar.root().resolve("examples/cities.tsv").toString();
    server = Jar.prefixd().serve("--in-memory", "--http", "127.0.0.1:0", "--load", cities);
    url = server.awaitErr("prefixd console on (\\S+)/\\s");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void bufCurl() {
    assertThat(bufCurl("Suggest", "{\"prefix\":\"sao\"}").succeeded().out()).contains("São Paulo");
    assertThat(bufCurl("Search", "{\"prefix\":\"par\"}").succeeded().out())
        .containsSubsequence("Paramaribo", "Paris", "Parma");
    for (String method : List.of("Suggest", "Search")) {
      assertThat(bufCurl(method, "{\"index\":\"towns\"}").err()).contains("not_found", "towns");
    }
  }

  @Test
  void connectWeb(@TempDir Path folder) {
    String descriptors = folder.resolve("api.binpb").toString();
    buf("build", "../proto", "-o", descriptors).succeeded();
    List<String> inEachFormat =
        List.of(
            "suggest: 😀 4999 2499.5 255,135",
            "search: 5000, in batches: true",
            "stream error: NotFound",
            "unary error: InvalidArgument");

    List<String> lines =
        run(List.of("node", "src/test/js/connect-client.mjs", descriptors, url))
            .succeeded()
            .lines();

    assertThat(lines)
        .isEqualTo(Stream.concat(inEachFormat.stream(), inEachFormat.stream()).toList());
  }

  private static Jar.Result bufCurl(String method, String request) {
    return buf("curl", "--schema", "../proto", "-d", request, url + DATA + method);
  }

  private static Jar.Result buf(String... args) {
    String buf = MODULE.resolve("node_modules/.bin/buf").toString();
    return run(Stream.concat(Stream.of(buf), Stream.of(args)).toList());
  }

  private static Jar.Result run(List<String> command) {
    return Jar.prefixd().run(new ProcessBuilder(command).directory(MODULE.toFile()));
  }
}
