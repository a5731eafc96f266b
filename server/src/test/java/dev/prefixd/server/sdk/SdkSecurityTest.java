package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.rpc.access.Pem;
import dev.prefixd.server.rpc.access.TestAuthority;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The SDK against a server that wants mutual TLS and a token. */
@Timeout(120)
class SdkSecurityTest {
  private static final String WRITER = "writer-token-0123456789";
  private static final String READER = "reader-token-0123456789";

  @TempDir static Path dir;
  private static TestAuthority authority;
  private static TestAuthority stranger;
  private static TestAuthority.Issued identity;
  private static TestServer server;

  @BeforeAll
  static void start() throws IOException {
    authority = TestAuthority.create(dir, "ca");
    stranger = TestAuthority.create(dir, "stranger");
    identity = authority.issue("client");
    TestAuthority.Issued own = authority.issue("server");
    var tls =
        TlsServerCredentials.newBuilder()
            .keyManager(Pem.identity(own.certificate(), own.key()))
            .trustManager(Pem.trust(authority.certificate()))
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
            .build();
    var access =
        AccessControl.withTokens(
            Files.writeString(dir.resolve("tokens"), WRITER + " write\n" + READER + " read\n"));
    server = TestServer.netty(builder -> builder.credentials(tls).intercept(access));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static PrefixClient.Builder plain() {
    return PrefixClient.builder("127.0.0.1:" + server.server().address().getPort())
        .timeout(Duration.ofSeconds(60));
  }

  private static PrefixClient.Builder secure() {
    return plain()
        .trustedCertificates(authority.certificate())
        .clientCertificate(identity.certificate(), identity.key());
  }

  @Test
  void tokensReachUnaryCallsStreamsAndTheBareChannel() {
    try (PrefixClient writer = secure().token(WRITER).serverName("localhost").build();
        PrefixClient reader = secure().token(() -> READER).build();
        PrefixClient nobody = secure().build()) {
      writer.defaultIndex().load(List.of(Entry.of("secret")));

      assertThat(reader.defaultIndex().suggest("se")).hasSize(1);
      assertThat(reader.defaultIndex().search("se")).hasSize(1);
      assertThat(
              IndexServiceGrpc.newBlockingStub(reader.channel())
                  .listIndexes(ListIndexesRequest.getDefaultInstance())
                  .getIndexesCount())
          .isEqualTo(1);
      assertThatThrownBy(() -> reader.defaultIndex().put("a", 1))
          .isInstanceOf(PrefixException.PermissionDenied.class);
      assertThatThrownBy(() -> nobody.defaultIndex().suggest("se"))
          .isInstanceOf(PrefixException.Unauthenticated.class);
    }
  }

  @Test
  void aMistakeInTlsIsNamedWithItsCure() throws IOException {
    TestAuthority.Issued foreign = stranger.issue("foreign");
    try (TestServer plaintext = TestServer.netty(builder -> {})) {
      Map<PrefixClient.Builder, String> mistakes =
          Map.of(
              secure().trustedCertificates(stranger.certificate()),
              "unknown authority.*trustedCertificates",
              plain().tls(),
              "unknown authority.*trustedCertificates",
              secure().serverName("other.invalid"),
              "for another name.*other.invalid.*serverName",
              secure().serverName("prefixd_1"),
              "underscore.*serverName",
              plain().trustedCertificates(authority.certificate()),
              "client certificate.*clientCertificate",
              secure().clientCertificate(foreign.certificate(), foreign.key()),
              "client certificate.*clientCertificate",
              plain(),
              "if it needs TLS, use tls",
              PrefixClient.builder("127.0.0.1:" + plaintext.server().address().getPort()).tls(),
              "not use TLS");
      List<PrefixClient> clients = new ArrayList<>();
      Map<CompletableFuture<?>, String> calls = new HashMap<>();
      mistakes.forEach(
          (builder, message) -> {
            PrefixClient client = builder.token(READER).build();
            clients.add(client);
            calls.put(client.listIndexesAsync(), message);
          });

      assertThat(calls.entrySet())
          .allSatisfy(
              call ->
                  assertThatThrownBy(call.getKey()::join)
                      .cause()
                      .isInstanceOf(PrefixException.Unavailable.class)
                      .hasMessageMatching("cannot reach 127.0.0.1:.*" + call.getValue() + ".*"));
      clients.forEach(PrefixClient::close);
    }
  }

  @Test
  void aStubOnTheClientsChannelHearsTheSame() {
    try (PrefixClient client = plain().tls().build()) {
      var stub = IndexServiceGrpc.newBlockingStub(client.channel());

      assertThatThrownBy(() -> stub.listIndexes(ListIndexesRequest.getDefaultInstance()))
          .satisfies(
              e ->
                  assertThat(PrefixException.from(e))
                      .hasMessageMatching("cannot reach .*unknown authority.*"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "EC"})
  void aKeyInTheOlderFormWorksAloneOrBesideItsCertificate(String algorithm) throws IOException {
    TestAuthority.Issued files = authority.issueWithBareKey(algorithm + "-client", algorithm);
    String key = Files.readString(files.key());
    Path both =
        Files.writeString(dir.resolve("both.pem"), key + Files.readString(files.certificate()));

    assertThat(key).contains("BEGIN " + algorithm + " PRIVATE KEY");
    for (var builder :
        List.of(
            secure().clientCertificate(files.certificate(), files.key()),
            secure().clientCertificate(both, both))) {
      try (PrefixClient client = builder.token(READER).build()) {
        assertThat(client.listIndexes()).hasSize(1);
      }
    }
  }

  @Test
  void aNullTokenIsNamed() {
    assertThatThrownBy(() -> plain().token((String) null))
        .isInstanceOf(NullPointerException.class)
        .hasMessage("token is null");
    try (PrefixClient client = secure().token(() -> null).build()) {
      assertThatThrownBy(client::listIndexes)
          .isInstanceOf(PrefixException.Unauthenticated.class)
          .hasMessageContaining("token is null");
    }
  }

  @Test
  void aRenewedCertificateIsUsedWithoutANewClient() throws IOException {
    TestAuthority.Issued files = stranger.issue("outdated");

    try (PrefixClient client =
        secure().clientCertificate(files.certificate(), files.key()).token(READER).build()) {
      Files.copy(identity.certificate(), files.certificate(), StandardCopyOption.REPLACE_EXISTING);
      Files.copy(identity.key(), files.key(), StandardCopyOption.REPLACE_EXISTING);

      await()
          .atMost(Duration.ofSeconds(60))
          .ignoreException(PrefixException.Unavailable.class)
          .until(() -> client.listIndexes().size() == 1);
    }
  }

  @Test
  void aFileThatDoesNotHoldTheKeyIsNamed() throws IOException {
    assertThatThrownBy(
            secure().clientCertificate(identity.certificate(), authority.certificate())::build)
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll(authority.certificate().toString(), "BEGIN PRIVATE KEY");
    assertThatThrownBy(
            secure().clientCertificate(identity.certificate(), stranger.issue("other").key())
                ::build)
        .hasMessageContaining("is not the key of");
  }
}
