package dev.prefixd.server.cli.serve;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.rpc.access.TestAuthority;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Parses and judges flags without running the command, so nothing here opens a socket. */
class ClusterOptionsTest {
  private static final String NEAR = "--node-id a --peers a=127.0.0.1:1,b=[::1]:2";
  private static final String FAR = "--node-id a --peers a=127.0.0.1:1,b=192.0.2.1:1";

  private static void check(String flags) throws IOException {
    String[] args = flags.replace("NEAR", NEAR).replace("FAR", FAR).split(" ");
    ServeCommand serve = CommandLine.populateCommand(new ServeCommand(), args);
    serve.cluster.node(serve.data, serve.inMemory, serve.security);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FAR                                             | 192.0.2.1:1, beyond loopback
          NEAR --peer-listen 0.0.0.0:1                    | pass --insecure
          FAR --tls-cert c --tls-key k                    | needs mutual TLS
          NEAR --peer-ca a                                | needs --peer-cert
          NEAR --peer-cert c --peer-key k                 | needs --peer-ca
          NEAR --peer-ca a --peer-cert c                  | go together
          NEAR --in-memory                                | needs --data
          NEAR --election-timeout 99ms                    | from 100ms
          --node-id a                                     | go together
          --peers a=127.0.0.1:1                           | go together
          --node-id b --peers a=127.0.0.1:1               | must include this node
          --node-id a --peers a=127.0.0.1:1,a=127.0.0.1:2 | names a twice
          --node-id a --peers a=127.0.0.1:1,b=127.0.0.1:1 | names 127.0.0.1:1 twice
          --seed backup                                   | prefixd restore
          --peer-ca a                                     | need --node-id
          """)
  void refusesAsAWrongCall(String flags, String message) {
    assertThatExceptionOfType(CommandFailure.class)
        .isThrownBy(() -> check(flags))
        .withMessageContaining(message)
        .matches(failure -> failure.exitCode() == 2);
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:1, ID=HOST:PORT",
    "A=127.0.0.1:1, id must match",
    "a=127.0.0.1, HOST:PORT",
    "a=127.0.0.1:0, from 1 to 65535",
    "a=127.0.0.1:65536, from 1 to 65535",
    "a=unix:/tmp/socket:1, HOST:PORT"
  })
  void refusesAMalformedPeer(String peer, String message) {
    assertThatExceptionOfType(CommandLine.ParameterException.class)
        .isThrownBy(() -> check("--peers " + peer))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--in-memory", "NEAR", "FAR --insecure --peer-listen 0.0.0.0:1"})
  void allows(String flags) {
    assertThatNoException().isThrownBy(() -> check(flags));
  }

  @Test
  void mutualTlsAllowsAnyAddressWithEitherCertificate(@TempDir Path folder) throws IOException {
    TestAuthority authority = TestAuthority.create(folder, "ca");
    TestAuthority.Issued node = authority.issue("node");
    for (String kind : new String[] {"peer", "tls"}) {
      String flags =
          "FAR --peer-ca %s --%s-cert %s --%s-key %s"
              .formatted(authority.certificate(), kind, node.certificate(), kind, node.key());
      assertThatNoException().isThrownBy(() -> check(flags));
    }
  }
}
