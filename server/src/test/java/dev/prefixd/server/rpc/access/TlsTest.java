package dev.prefixd.server.rpc.access;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.access.TestAuthority.Issued;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ServerCredentials;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real handshakes against files that change under a running server. */
class TlsTest {
  private TestAuthority first;
  private TestAuthority second;
  private Path clientAuthorities;
  private TestServer server;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    first = TestAuthority.create(folder, "first");
    second = TestAuthority.create(folder, "second");
    clientAuthorities = Files.copy(first.certificate(), folder.resolve("clients.crt"));
    Issued identity = first.issue("server");
    ServerCredentials credentials =
        TlsServerCredentials.newBuilder()
            .keyManager(Pem.identity(identity.certificate(), identity.key()))
            .trustManager(Pem.trust(clientAuthorities))
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
            .build();
    server = TestServer.netty(options -> options.credentials(credentials));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void admitsOnlyCertifiedClients() throws IOException {
    assertThat(connects(client(first, first))).isTrue();
    assertThat(connects(client(first, second))).isFalse();
    assertThat(connects(trusting(first).build())).isFalse();
    assertThat(connects(InsecureChannelCredentials.create())).isFalse();
  }

  @Test
  void movesToAnotherAuthorityAndKindOfKeyWithoutDroppingConnections() throws IOException {
    ManagedChannel open = connect(client(first, first));
    try {
      assertThat(answers(open)).isTrue();

      second.issue("server", TestAuthority.newKeys("RSA"));
      Files.writeString(clientAuthorities, Files.readString(second.certificate()));

      ChannelCredentials renewed = client(second, second);
      await().atMost(60, SECONDS).until(() -> connects(renewed));
      assertThat(connects(client(second, first))).isFalse();
      assertThat(connects(client(first, second))).isFalse();
      assertThat(answers(open)).isTrue();
    } finally {
      open.shutdownNow();
    }
  }

  private static TlsChannelCredentials.Builder trusting(TestAuthority authority)
      throws IOException {
    return TlsChannelCredentials.newBuilder().trustManager(authority.certificate().toFile());
  }

  private static ChannelCredentials client(TestAuthority trusted, TestAuthority issuer)
      throws IOException {
    Issued client = issuer.issue("client");
    return trusting(trusted)
        .keyManager(client.certificate().toFile(), client.key().toFile())
        .build();
  }

  private ManagedChannel connect(ChannelCredentials credentials) {
    int port = server.server().address().getPort();
    return Grpc.newChannelBuilderForAddress("127.0.0.1", port, credentials).build();
  }

  private boolean connects(ChannelCredentials credentials) {
    ManagedChannel channel = connect(credentials);
    try {
      return answers(channel);
    } finally {
      channel.shutdownNow();
    }
  }

  private static boolean answers(ManagedChannel channel) {
    try {
      var unused =
          HealthGrpc.newBlockingStub(channel)
              .withDeadlineAfter(60, SECONDS)
              .check(HealthCheckRequest.getDefaultInstance());
      return true;
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode()).isNotEqualTo(Status.Code.DEADLINE_EXCEEDED);
      return false;
    }
  }
}
