package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.FREE_PORT;
import static dev.prefixd.server.http.TestGateway.assertRefused;
import static dev.prefixd.server.http.TestGateway.ok;
import static dev.prefixd.server.http.TestGateway.postHead;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.rpc.access.Pem;
import dev.prefixd.server.rpc.access.TestAuthority;
import dev.prefixd.server.rpc.access.Tls;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Who may use the HTTP port: sites, hosts, tokens and certificates. */
@Timeout(120)
class AccessTest {
  private static final String SHOP = "https://shop.example";
  private static final String PUT_ONE = "{\"entries\":[{\"term\":\"a\"}]}";
  private static final String ALLOW_ORIGIN = "access-control-allow-origin";

  @TempDir Path folder;

  @Test
  void onlyOwnAndListedSitesMayReadOrWrite() throws Exception {
    var settings = new HttpSettings(FREE_PORT, Set.of(SHOP), Set.of());
    try (TestGateway gateway = new TestGateway(options -> options.http(settings))) {
      for (String other :
          List.of("null", "http://shop.example", SHOP + ".test", SHOP + ":1", "http://127.0.0.1")) {
        for (var response :
            List.of(
                gateway.get("/v1/suggest", "Origin", other),
                gateway.post(DATA + "Put", PUT_ONE, "Origin", other),
                preflight(gateway, other))) {
          assertRefused(response, 403, "permission_denied", "--http-origins");
          assertThat(response.headers().firstValue(ALLOW_ORIGIN)).isEmpty();
        }
      }
      assertThat(gateway.count()).isZero();

      ok(gateway.post(DATA + "Put", PUT_ONE, "Origin", gateway.uri("").toString()));
      assertThat(preflight(gateway, SHOP).headers().map())
          .containsEntry(ALLOW_ORIGIN, List.of(SHOP))
          .containsEntry("access-control-allow-headers", List.of("authorization"));
      assertThat(gateway.get("/v1/suggest?limit=x", "Origin", SHOP).headers().map())
          .as("a listed site can read errors too")
          .containsEntry(ALLOW_ORIGIN, List.of(SHOP));
    }
  }

  @Test
  void aServerWithoutTokensAnswersOnlyToItsOwnNames() throws Exception {
    var named = new HttpSettings(FREE_PORT, Set.of(), Set.of("search.example"));
    AccessControl tokens = tokens();
    try (TestGateway open = new TestGateway(options -> {});
        TestGateway guarded = new TestGateway(options -> options.accessControl(tokens));
        TestGateway listed =
            new TestGateway(options -> options.accessControl(tokens).http(named))) {
      for (String own : List.of("localhost", "LOCALHOST:1", "127.0.0.1:1", "[::1]:1")) {
        assertThat(console(open, own)).startsWith("HTTP/1.1 200");
      }
      for (String other :
          List.of("search.example", "localhost.example", "127.0.0.1.example", "[")) {
        assertThat(console(open, other)).startsWith("HTTP/1.1 403").contains("--http-hosts");
      }
      assertThat(console(guarded, "other.example")).startsWith("HTTP/1.1 200");
      assertThat(console(listed, "search.example:8080")).startsWith("HTTP/1.1 200");
      assertThat(console(listed, "other.example")).startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void tokensAreThoseOfGrpc() throws Exception {
    AccessControl tokens = tokens();
    try (TestGateway gateway = new TestGateway(options -> options.accessControl(tokens))) {
      String[] writer = {"Authorization", "Bearer writer-0123456789"};
      String[] page = {"Authorization", "Bearer page-0123456789ab"};
      String entries =
          "{\"entries\":[{\"term\":\"open\",\"tags\":[\"public\"]},{\"term\":\"own\"}]}";
      ok(gateway.post(DATA + "Put", entries, writer));

      assertRefused(gateway.get("/v1/suggest"), 401, "unauthenticated", "needs a token");
      assertThat(gateway.get("/v1/suggest").headers().firstValue("www-authenticate"))
          .hasValue("Bearer");
      assertThat(gateway.raw(postHead(DATA + "Put", "application/json", 1 << 20)))
          .as("the answer before any of the body is sent")
          .startsWith("HTTP/1.1 401");
      assertRefused(gateway.post(DATA + "Put", PUT_ONE, page), 403, "permission_denied", "suggest");
      assertThat(gateway.get("/v1/suggest?prefix=o", page).body())
          .contains("open")
          .doesNotContain("own");
      assertThat(gateway.get("/healthz").statusCode()).isEqualTo(200);
      assertThat(gateway.count()).isEqualTo(2);
    }
  }

  @Test
  void tlsAndClientCertificatesAreThoseOfGrpc() throws Exception {
    TestAuthority authority = TestAuthority.create(folder, "authority");
    TrustManager trust = Pem.trust(authority.certificate());
    Tls tls = new Tls(identity(authority.issue("server")), trust);
    KeyManager member = identity(authority.issue("member"));
    KeyManager stranger = identity(TestAuthority.create(folder, "other").issue("stranger"));
    try (TestGateway gateway = new TestGateway(options -> options.tls(tls))) {
      URI uri = URI.create("https://127.0.0.1:" + gateway.server.httpPort() + "/v1/suggest");

      ok(getOverTls(uri, trust, member));
      assertThatIOException().isThrownBy(() -> getOverTls(uri, trust, stranger));
      assertThatIOException().isThrownBy(() -> getOverTls(uri, trust));
      assertThatIOException().isThrownBy(() -> gateway.get("/v1/suggest"));
    }
  }

  private AccessControl tokens() throws IOException {
    return AccessControl.withTokens(
        Files.writeString(
            folder.resolve("tokens"),
            "writer-0123456789 write\npage-0123456789ab suggest default tags=public"));
  }

  private static HttpResponse<String> preflight(TestGateway gateway, String origin)
      throws Exception {
    return gateway.send(
        HttpRequest.newBuilder(gateway.uri(DATA + "Put"))
            .method("OPTIONS", BodyPublishers.noBody())
            .header("Origin", origin)
            .header("Access-Control-Request-Headers", "authorization"));
  }

  private static String console(TestGateway gateway, String host) throws IOException {
    return gateway.raw("GET / HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n");
  }

  private static KeyManager identity(TestAuthority.Issued files) throws IOException {
    return Pem.identity(files.certificate(), files.key());
  }

  private static HttpResponse<String> getOverTls(URI uri, TrustManager trust, KeyManager... keys)
      throws Exception {
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys, new TrustManager[] {trust}, null);
    return HttpClient.newBuilder()
        .sslContext(context)
        .build()
        .send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString());
  }
}
