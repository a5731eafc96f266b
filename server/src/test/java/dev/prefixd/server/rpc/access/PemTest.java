package dev.prefixd.server.rpc.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.prefixd.internal.Identity;
import dev.prefixd.internal.PemFile;
import dev.prefixd.server.rpc.access.TestAuthority.Issued;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PemTest {
  @TempDir Path folder;
  private TestAuthority authority;

  @BeforeEach
  void createAuthority() throws IOException {
    authority = TestAuthority.create(folder, "ca");
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "EC"})
  void readsPkcs8AndTheOlderForms(String algorithm) throws IOException {
    KeyPair keys = TestAuthority.newKeys(algorithm);
    Issued server = authority.issue("server", keys);
    assertThat(follow(server).get().key()).isEqualTo(keys.getPrivate());

    TestAuthority.write(keys.getPrivate(), server.key());
    assertThat(server.key()).content().startsWith("-----BEGIN " + algorithm + " PRIVATE KEY");
    assertThat(follow(server).get().key()).isEqualTo(keys.getPrivate());
  }

  @Test
  void readsAKeyAndAChainFromOneFile() throws IOException {
    Issued server = authority.issue("server");
    Path both =
        Files.writeString(
            folder.resolve("both.pem"),
            "Bag Attributes\r\n"
                + Files.readString(server.key())
                + Files.readString(server.certificate()).replace("\n", "\r\n")
                + Files.readString(authority.certificate()));

    assertThat(follow(new Issued(both, both)).get().chain())
        .map(certificate -> certificate.getSubjectX500Principal().getName())
        .containsExactly("CN=server", "CN=ca");
  }

  @Test
  void saysWhatIsWrongWithAFile() throws IOException {
    Issued server = authority.issue("server");
    Path certificate = server.certificate();
    String key = Files.readString(server.key());

    assertRefused(certificate, folder.resolve("absent"), "absent: no such file");
    assertRefused(server.key(), certificate, "server.key holds no PEM certificate");
    assertRefused(certificate, certificate, "server.crt holds no PEM private key");
    assertRefused(certificate, authority.issue("other").key(), "other.key is not the key of");
    assertRefused(certificate, file(key.substring(0, 80)), "is cut short");
    assertRefused(certificate, file(key.replace("\nM", "\n")), "or is damaged");
    assertRefused(certificate, file(key.replace("PRIVATE", "ENCRYPTED PRIVATE")), "openssl pkey");
    assertRefused(
        file(Files.readString(certificate).replace("\nMI", "\nAA")),
        server.key(),
        "damaged certificate");
  }

  @Test
  void followsACertificateThatIsRenewedAlone() throws IOException {
    KeyPair keys = TestAuthority.newKeys("EC");
    Renewable<Identity> identity = follow(authority.issue("server", keys));
    X509Certificate first = identity.get().chain().get(0);

    authority.issue("server", keys);
    settle(identity);

    assertThat(identity.get().chain().get(0).getSerialNumber())
        .isGreaterThan(first.getSerialNumber());
  }

  @Test
  void neverPairsACertificateWithAnotherKey() throws IOException {
    Issued server = authority.issue("server");
    Issued next = authority.issue("next");
    Renewable<Identity> identity = follow(server);
    RenewedKeyManager manager = new RenewedKeyManager(identity);
    Identity old = identity.get();
    String handshakeUnderWay = manager.chooseEngineServerAlias("EC", null, null);

    Files.writeString(server.certificate(), Files.readString(next.certificate()));
    settle(identity);
    assertThat(identity.get()).isSameAs(old);

    Files.writeString(server.key(), Files.readString(next.key()));
    settle(identity);
    String later = manager.chooseEngineServerAlias("EC", null, null);
    assertThat(manager.getCertificateChain(later)[0].getSubjectX500Principal().getName())
        .isEqualTo("CN=next");
    assertThat(manager.getPrivateKey(later)).isEqualTo(follow(next).get().key());
    assertThat(manager.getCertificateChain(handshakeUnderWay)).containsExactly(old.chain().get(0));
    assertThat(manager.getPrivateKey(handshakeUnderWay)).isEqualTo(old.key());
  }

  private static Renewable<Identity> follow(Issued files) throws IOException {
    return new Renewable<>(
        List.of(files.certificate(), files.key()),
        texts ->
            Pem.identity(
                new PemFile(files.certificate(), texts.get(0)),
                new PemFile(files.key(), texts.get(1))));
  }

  private static void settle(Renewable<?> renewable) {
    renewable.poll();
    renewable.poll();
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("bad.pem"), text);
  }

  private static void assertRefused(Path certificate, Path key, String message) {
    assertThatIOException()
        .isThrownBy(() -> Pem.identity(certificate, key))
        .withMessageContaining(message);
  }
}
