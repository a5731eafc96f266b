package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.testing.Jar;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's configuration of nginx, on other ports. */
class NginxIT {
  private static final Path NGINX = Path.of("/usr/sbin/nginx");

  @TempDir Path folder;

  @Test
  void bothPortsWorkBehindIt() throws Exception {
    assumeTrue(Files.isExecutable(NGINX), "needs Debian's nginx");
    int grpcPort = freePort();
    int httpPort = freePort();
    try (TestGateway gateway = new TestGateway(options -> {})) {
      Process nginx =
          start(
              manualsServers()
                  .replace("listen 50080", "listen 127.0.0.1:" + grpcPort)
                  .replace("listen 8000", "listen 127.0.0.1:" + httpPort)
                  .replace("127.0.0.1:50051", "127.0.0.1:" + gateway.server.port())
                  .replace("127.0.0.1:8080", "127.0.0.1:" + gateway.server.httpPort()));
      try (PrefixClient client =
          PrefixClient.builder("127.0.0.1:" + grpcPort).timeout(Duration.ofMinutes(1)).build()) {
        URI root = URI.create("http://127.0.0.1:" + httpPort);
        var health = HttpRequest.newBuilder(root.resolve("/healthz"));
        await().ignoreExceptions().until(() -> gateway.send(health).statusCode() == 200);

        Index index = client.defaultIndex();
        index.load(
            IntStream.range(0, 6000)
                .mapToObj(i -> Entry.of("t" + i).withPayload(new byte[1000]))
                .toList());
        assertThat(index.suggest("t599")).hasSize(10);
        assertThat(index.search("t").count()).isEqualTo(6000);

        String put = "{\"entries\":[{\"term\":\"Paris\"}]}" + " ".repeat(2 << 20);
        var post =
            HttpRequest.newBuilder(root.resolve(DATA + "Put")).POST(BodyPublishers.ofString(put));
        ok(gateway.send(post, "Content-Type", "application/json"));
        var suggest = HttpRequest.newBuilder(root.resolve("/v1/suggest?prefix=par"));
        assertThat(gateway.send(suggest, "Origin", root.toString()).body()).contains("Paris");
      } finally {
        nginx.destroy();
        nginx.waitFor();
      }
    }
  }

  private static String manualsServers() throws IOException {
    String manual = Files.readString(Jar.root().resolve("docs/reference/server.md"));
    Matcher block = Pattern.compile("(?s)```nginx\n(.*?)```").matcher(manual);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  /** As one process, with all of its files in the test's folder. */
  private Process start(String servers) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("nginx.conf"),
            """
            daemon off; master_process off; pid nginx.pid; error_log stderr;
            events {}
            http {
              access_log off;
              client_body_temp_path a; proxy_temp_path b; fastcgi_temp_path c;
              uwsgi_temp_path d; scgi_temp_path e;
              %s
            }
            """
                .formatted(servers));
    return new ProcessBuilder(NGINX.toString(), "-p", folder.toString(), "-c", config.toString())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
