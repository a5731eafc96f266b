package dev.prefixd.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.serve.Server;
import dev.prefixd.server.serve.Storage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Consumer;

/** A server in memory with an HTTP port on loopback, and ways to call it. */
final class TestGateway implements AutoCloseable {
  static final InetSocketAddress FREE_PORT =
      new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0);
  static final String DATA = "/prefixd.v1.PrefixSearchService/";
  static final String INDEXES = "/prefixd.v1.IndexService/";

  final Server server;
  final ChangeLog log;
  final HttpClient client = HttpClient.newHttpClient();

  TestGateway(Consumer<Server.Builder> options) throws IOException {
    server = bind(options);
    log = server.open(Storage.inMemory());
    server.serve();
  }

  static Server bind(Consumer<Server.Builder> options) throws IOException {
    Server.Builder builder =
        Server.on(FREE_PORT).http(new HttpSettings(FREE_PORT, Set.of(), Set.of()));
    options.accept(builder);
    return builder.bind();
  }

  URI uri(String path) {
    return URI.create("http://127.0.0.1:" + server.httpPort() + path);
  }

  HttpResponse<String> get(String path, String... headers) throws Exception {
    return send(HttpRequest.newBuilder(uri(path)), headers);
  }

  HttpResponse<String> post(String path, String json, String... headers) throws Exception {
    return send(
        HttpRequest.newBuilder(uri(path))
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString(json)),
        headers);
  }

  /** Headers are names and values in turn. */
  HttpResponse<String> send(HttpRequest.Builder request, String... headers) throws Exception {
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return client.send(request.build(), BodyHandlers.ofString());
  }

  /** A connection of its own, on which these bytes have been sent. */
  Socket open(String bytes) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(16 << 10);
    socket.connect(new InetSocketAddress(FREE_PORT.getAddress(), server.httpPort()));
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    return socket;
  }

  /** Sends bytes, and returns all that arrives until the server closes. */
  String raw(String bytes) throws IOException {
    try (Socket socket = open(bytes)) {
      return rest(socket);
    }
  }

  static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
  }

  static String postHead(String path, String contentType, int length) {
    return "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
        .formatted(path, contentType, length);
  }

  /** An ASCII message in a stream's envelope, with one char for each byte. */
  static String enveloped(String json) {
    return new String(ByteBuffer.allocate(5).putInt(1, json.length()).array(), ISO_8859_1) + json;
  }

  /** The entries of the default index. */
  long count() {
    return log.catalog().view("default").stats().entries();
  }

  static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  static JsonObject ok(HttpResponse<String> response) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return json(response.body());
  }

  static void assertRefused(HttpResponse<String> response, int status, String code, String cause) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(response.headers().firstValue("content-type")).hasValue("application/json");
    assertThat(json(response.body()).get("code").getAsString()).isEqualTo(code);
    assertThat(json(response.body()).get("message").getAsString()).contains(cause);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
