package dev.prefixd.server.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.server.cli.Shell;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real Prometheus, which asks for protobuf first once native histograms are on. */
class PrometheusIT {
  @Test
  void prometheusScrapesTheServer(@TempDir Path folder) throws IOException {
    ProcessBuilder lookUp = new ProcessBuilder("sh", "-c", "command -v prometheus");
    assumeTrue(Jar.prefixd().run(lookUp).exit() == 0, "prometheus is not installed");
    try (ServerProcess server =
        Jar.prefixd().serve("--in-memory", "--metrics=127.0.0.1:0", "--load=" + Shell.CITIES)) {
      Files.writeString(
          folder.resolve("prometheus.yml"),
          """
          scrape_configs:
            - job_name: prefixd
              scrape_interval: 1s
              static_configs:
                - targets: ['%s']
          """
              .formatted(server.awaitErr("prefixd metrics on http://([0-9.:]+)")));
      ProcessBuilder command =
          new ProcessBuilder(
              "prometheus",
              "--config.file=prometheus.yml",
              "--storage.tsdb.path=data",
              "--web.listen-address=127.0.0.1:0",
              "--enable-feature=native-histograms");
      try (ServerProcess prometheus = ServerProcess.start(command.directory(folder.toFile()))) {
        String address = prometheus.awaitErr("\"Listening on\" address=([0-9.:]+)");
        String query = "http://" + address + "/api/v1/query?query=prefixd_index_entries";
        await()
            .atMost(60, SECONDS)
            .ignoreExceptionsInstanceOf(IOException.class)
            .untilAsserted(
                () -> assertThat(get(query)).contains("\"index\":\"default\"", "\"80\""));
      }
    }
  }

  private static String get(String url) throws IOException {
    try (InputStream body =
        URI.create(url).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
