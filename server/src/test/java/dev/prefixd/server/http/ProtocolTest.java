package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.assertRefused;
import static dev.prefixd.server.http.TestGateway.ok;
import static dev.prefixd.server.http.TestGateway.postHead;
import static dev.prefixd.server.http.TestGateway.rest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.serve.Server;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What proxies, probes and other languages' clients send, and browsers do not. */
class ProtocolTest {
  private static final String PUT = "{\"entries\":[{\"term\":\"Paris\"}]}";

  @AutoClose private final TestGateway gateway = new TestGateway(options -> {});

  ProtocolTest() throws IOException {}

  @Test
  void aGzippedRequestIsHeldToItsInflatedSize() throws Exception {
    String padding = " ".repeat(RequestBody.MAX_BYTES - PUT.length());

    assertRefused(putGzipped(gzip(PUT + padding + " ")), 413, "resource_exhausted", "4194304");
    assertRefused(putGzipped(PUT.getBytes(UTF_8)), 400, "invalid_argument", "gzipped");
    assertThat(gateway.count()).isZero();
    ok(putGzipped(gzip(PUT + padding)));
    assertThat(gateway.count()).isEqualTo(1);
  }

  @Test
  void aStreamsRequestMayBeGzipped() throws Exception {
    ok(gateway.post(DATA + "Put", PUT));
    byte[] message = gzip("{\"prefix\":\"par\"}");
    ByteBuffer envelope = ByteBuffer.allocate(5 + message.length);
    var search =
        HttpRequest.newBuilder(gateway.uri(DATA + "Search"))
            .header("Content-Type", "application/connect+json")
            .POST(
                BodyPublishers.ofByteArray(
                    envelope.put((byte) 1).putInt(message.length).put(message).array()));

    assertThat(gateway.send(search).body()).contains("one Connect envelope");
    assertThat(gateway.send(search, "Connect-Content-Encoding", "gzip").body()).contains("Paris");
  }

  @Test
  void aClientThatHalfClosesGetsAnAnswerToEachWholeRequest() throws IOException {
    String head = postHead(DATA + "Put", "application/json", PUT.length());
    String cutShort = head + PUT.replace("Paris", "Parma").substring(0, PUT.length() - 1);
    try (Socket socket = gateway.open(head + PUT + head + PUT + cutShort)) {
      socket.shutdownOutput();

      assertThat(rest(socket))
          .containsOnlyOnce("\"created\":\"1\"")
          .containsOnlyOnce("\"replaced\":\"1\"");
    }
    assertThat(gateway.count()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET http://localhost/v1/suggest?prefix=a HTTP/1.1~Host: other.test~Connection: close | 200
          GET HTTP://localhost:80?a HTTP/1.1~Host: localhost~Connection: close                 | 200
          GET http://other.test/healthz HTTP/1.1~Host: localhost~Connection: close             | 403
          GET /healthz HTTP/1.0                                                                | 200
          GET /healthz HTTP/1.1                                                                | 400
          GET /healthz HTTP/1.1~Host: localhost~Host: localhost                                | 400
          GET /healthz HTTP/1.1~Host: localhost~Transfer-Encoding: gzip, chunked               | 501
          GET /healthz HTTP/1.1~Host: localhost~Transfer-Encoding: identity                    | 501
          """)
  void aHeadIsReadAsHttpSays(String head, int status) throws IOException {
    assertThat(gateway.raw(head.replace("~", "\r\n") + "\r\n\r\n"))
        .startsWith("HTTP/1.1 " + status);
  }

  @Test
  void aServerIsLiveBeforeItIsReady() throws Exception {
    try (Server starting = TestGateway.bind(options -> {})) {
      URI root = URI.create("http://127.0.0.1:" + starting.httpPort());
      assertThat(gateway.send(HttpRequest.newBuilder(root.resolve("/livez"))).statusCode())
          .isEqualTo(200);
      assertThat(gateway.send(HttpRequest.newBuilder(root.resolve("/healthz"))).statusCode())
          .isEqualTo(503);

      ManagedChannel channel =
          Grpc.newChannelBuilderForAddress(
                  "127.0.0.1", starting.port(), InsecureChannelCredentials.create())
              .build();
      try {
        var health = HealthGrpc.newBlockingStub(channel);
        var request = HealthCheckRequest.newBuilder();
        assertThat(health.check(request.build()).getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
        assertThat(health.check(request.setService("liveness").build()).getStatus())
            .isEqualTo(ServingStatus.SERVING);
      } finally {
        channel.shutdownNow();
      }
    }
  }

  private HttpResponse<String> putGzipped(byte[] body) throws Exception {
    return gateway.send(
        HttpRequest.newBuilder(gateway.uri(DATA + "Put")).POST(BodyPublishers.ofByteArray(body)),
        "Content-Type",
        "application/json",
        "Content-Encoding",
        "gzip");
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
