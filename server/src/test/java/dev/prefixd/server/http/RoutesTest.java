package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.FREE_PORT;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.assertRefused;
import static dev.prefixd.server.http.TestGateway.enveloped;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.gson.JsonObject;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.server.serve.Server;
import dev.prefixd.server.serve.Storage;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes, and the Connect protocol on them. */
@Timeout(120)
class RoutesTest {
  private static final String PUT_ONE = "{\"entries\":[{\"term\":\"never stored\"}]}";
  private static final int ENTRIES = 3001;

  private static TestGateway gateway;

  @BeforeAll
  static void start() throws Exception {
    gateway = new TestGateway(options -> {});
    String many =
        IntStream.range(1, ENTRIES)
            .mapToObj("{\"term\":\"n%04d\"}"::formatted)
            .collect(joining(","));
    ok(gateway.post(DATA + "Put", "{\"entries\":[{\"term\":\"São\",\"weight\":2}," + many + "]}"));
  }

  @AfterEach
  void nothingWasApplied() {
    assertThat(gateway.count()).isEqualTo(ENTRIES);
  }

  @AfterAll
  static void stop() throws IOException {
    gateway.close();
  }

  @Test
  void suggestGivesOneAnswerByUrlByJsonAndInBinary() throws Exception {
    JsonObject byUrl = ok(gateway.get("/v1/suggest?index=&prefix=sao"));
    HttpRequest binary =
        HttpRequest.newBuilder(gateway.uri(DATA + "Suggest"))
            .header("Content-Type", "application/proto")
            .POST(
                BodyPublishers.ofByteArray(
                    SuggestRequest.newBuilder().setPrefix("sao").build().toByteArray()))
            .build();
    SuggestResponse answer =
        SuggestResponse.parseFrom(gateway.client.send(binary, BodyHandlers.ofByteArray()).body());

    assertThat(answer.getSuggestions(0).getEntry().getTerm()).isEqualTo("São");
    assertThat(byUrl)
        .isEqualTo(json(JsonFormat.printer().print(answer)))
        .isEqualTo(ok(gateway.post(DATA + "Suggest", "{\"prefix\":\"sao\"}")));
  }

  @Test
  void everyUnaryRpcOfTheServerIsReached() throws Exception {
    var unary =
        JsonTest.methods()
            .filter(rpc -> !rpc.isClientStreaming() && !rpc.isServerStreaming())
            .filter(rpc -> !rpc.getService().getName().equals("ClusterService"))
            .toList();
    for (var rpc : unary) {
      String path = "/" + rpc.getService().getFullName() + "/" + rpc.getName();
      String field = rpc.getInputType().findFieldByName("index") != null ? "index" : "name";
      if (rpc.getInputType().findFieldByName(field) == null) {
        ok(gateway.post(path, "{}"));
      } else {
        // Only the service itself knows what a name may be.
        assertRefused(gateway.post(path, "{\"" + field + "\":\"!\"}"), 400, "invalid_argument", "");
      }
    }
    assertThat(unary).hasSizeGreaterThan(10);
  }

  @Test
  void theServicesErrorsKeepTheirCodeAndMessage() throws Exception {
    assertRefused(gateway.get("/v1/suggest?index=towns"), 404, "not_found", "towns");
    assertRefused(gateway.get("/v1/suggest?limit=1001"), 400, "invalid_argument", "limit");
    assertRefused(gateway.post(INDEXES + "CreateIndex", "{}"), 409, "already_exists", "default");
    assertRefused(
        gateway.get("/v1/suggest?min_revision=999999", "Connect-Timeout-Ms", "50"),
        504,
        "deadline_exceeded",
        "");
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Type, text/plain, 415, invalid_argument, application/json",
    "Content-Type, application/x-www-form-urlencoded, 415, invalid_argument, application/json",
    "Content-Type, text/plain; application/json, 415, invalid_argument, application/json",
    "Content-Type, application/json; charset=latin1, 415, invalid_argument, UTF-8",
    "Content-Encoding, br, 501, unimplemented, identity",
    "Connect-Protocol-Version, 2, 400, invalid_argument, must be 1",
    "Connect-Timeout-Ms, soon, 400, invalid_argument, Connect-Timeout-Ms"
  })
  void refusesAHeader(String name, String value, int status, String code, String cause)
      throws Exception {
    assertRefused(gateway.post(DATA + "Put", PUT_ONE, name, value), status, code, cause);
  }

  @Test
  void refusesOtherPathsAndMethods() throws Exception {
    assertRefused(gateway.post(DATA + "Nothing", "{}"), 404, "unimplemented", "/v1/suggest");
    assertRefused(gateway.get("/console/../prefixd.js"), 404, "unimplemented", "/v1/suggest");
    assertRefused(gateway.get(DATA + "Put"), 405, "unimplemented", "POST");
    assertRefused(gateway.post("/v1/suggest", "{}"), 405, "unimplemented", "GET");
    assertRefused(gateway.post(DATA + "Load", PUT_ONE), 501, "unimplemented", "needs gRPC");
    assertRefused(gateway.post(DATA + "Search", "{}"), 415, "invalid_argument", "connect+json");
  }

  @Test
  void aBadEntryAfterAGoodOneStoresNeither() throws Exception {
    assertRefused(
        gateway.post(DATA + "Put", "{\"entries\":[{\"term\":\"good\"},{\"trem\":\"bad\"}]}"),
        400,
        "invalid_argument",
        "entries[1]");
  }

  @Test
  void searchStreamsEveryEntryInOrderAndThenItsEnd() throws Exception {
    List<JsonObject> messages = search(enveloped("{\"prefix\":\"n\"}"));

    assertThat(messages).hasSizeGreaterThan(2).last().isEqualTo(json("{}"));
    assertThat(
            messages.subList(0, messages.size() - 1).stream()
                .flatMap(batch -> batch.getAsJsonArray("entries").asList().stream())
                .map(entry -> entry.getAsJsonObject().get("term").getAsString()))
        .containsExactlyElementsOf(
            IntStream.range(1, ENTRIES).mapToObj("n%04d"::formatted).toList());
  }

  @Test
  void aStreamGivesItsErrorInItsLastMessage() throws Exception {
    assertThat(search(enveloped("{\"index\":\"towns\"}")))
        .singleElement()
        .asString()
        .startsWith("{\"error\":{\"code\":\"not_found\"");
    for (String body : List.of("", "{}", enveloped("{}") + "x", enveloped("{"))) {
      assertThat(search(body)).singleElement().asString().contains("invalid_argument");
    }
  }

  @Test
  void theConsoleHasAStrictPolicyAndIsCachedByItsTag() throws Exception {
    HttpResponse<String> page = gateway.get("/");
    String tag = page.headers().firstValue("etag").orElseThrow();

    assertThat(page.headers().firstValue("content-security-policy").orElseThrow())
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe", "*");
    assertThat(gateway.get("/", "If-None-Match", tag).statusCode()).isEqualTo(304);
    assertThat(gateway.get("/prefixd.js", "If-None-Match", tag).body()).contains("prefixd-box");
    assertThat(gateway.raw("HEAD / HTTP/1.0\r\n\r\n"))
        .startsWith("HTTP/1.1 200")
        .endsWith("\r\n\r\n");
  }

  @Test
  void healthAndCallsAreUnavailableUntilTheServerServes() throws Exception {
    try (Server starting = TestGateway.bind(options -> {})) {
      URI root = URI.create("http://127.0.0.1:" + starting.httpPort());
      var health = HttpRequest.newBuilder(root.resolve("/healthz"));
      var suggest = HttpRequest.newBuilder(root.resolve("/v1/suggest"));

      assertThat(gateway.send(health).statusCode()).isEqualTo(503);
      assertRefused(gateway.send(suggest), 503, "unavailable", "starting");
      starting.open(Storage.inMemory());
      starting.serve();
      assertThat(gateway.send(health).statusCode()).isEqualTo(200);
      ok(gateway.send(suggest));
    }
  }

  @Test
  void aPortInUseIsNamed() {
    var taken = new InetSocketAddress(FREE_PORT.getAddress(), gateway.server.httpPort());

    assertThatIOException()
        .isThrownBy(
            () ->
                TestGateway.bind(
                    options -> options.http(new HttpSettings(taken, Set.of(), Set.of()))))
        .withMessageEndingWith(":" + taken.getPort() + ": the address is already in use");
  }

  private static List<JsonObject> search(String body) throws Exception {
    var response =
        gateway.client.send(
            HttpRequest.newBuilder(gateway.uri(DATA + "Search"))
                .header("Content-Type", "application/connect+json")
                .POST(BodyPublishers.ofString(body, ISO_8859_1))
                .build(),
            BodyHandlers.ofInputStream());
    assertThat(response.statusCode()).isEqualTo(200);
    List<JsonObject> messages = new ArrayList<>();
    try (var stream = new DataInputStream(response.body())) {
      int flags = 0;
      while (flags == 0) {
        flags = stream.readByte();
        messages.add(json(new String(stream.readNBytes(stream.readInt()), UTF_8)));
      }
      assertThat(flags).isEqualTo(2);
      assertThat(stream.read()).isEqualTo(-1);
    }
    return messages;
  }
}
