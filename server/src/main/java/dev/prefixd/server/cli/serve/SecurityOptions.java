package dev.prefixd.server.cli.serve;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.rpc.access.Exposure;
import dev.prefixd.server.rpc.access.Pem;
import dev.prefixd.server.rpc.access.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say who may reach a server. */
final class SecurityOptions {
  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Serve TLS with this PEM certificate chain. Reloaded when it changes.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
  @Nullable Path key;

  @Option(
      names = "--tls-client-ca",
      paramLabel = "FILE",
      description = "Mutual TLS: admit only clients that these authorities have certified.")
  @Nullable Path clientAuthorities;

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      description =
          "Ask for a bearer token. Each line is TOKEN suggest|read|write|admin [INDEX,...].")
  @Nullable Path tokens;

  @Option(
      names = "--insecure",
      description = "Allow listening beyond loopback without TLS and authentication.")
  boolean insecure;

  private @Nullable X509ExtendedKeyManager identity;

  /** Refuses flags that are incomplete, or too weak for the address. Reads no file. */
  void check(InetSocketAddress listen) {
    if ((certificate == null) != (key == null)) {
      throw CommandFailure.usage("--tls-cert and --tls-key go together");
    }
    if (clientAuthorities != null && !hasTls()) {
      throw CommandFailure.usage("--tls-client-ca needs --tls-cert and --tls-key");
    }
    Optional<String> objection =
        Exposure.objection(listen, hasTls(), tokens != null || clientAuthorities != null);
    if (objection.isPresent() && !insecure) {
      throw CommandFailure.usage(
          objection.get() + "; on a network that you trust, pass --insecure");
    }
  }

  boolean insecure() {
    return insecure;
  }

  /** The server's certificate and key, or null without TLS. */
  @Nullable X509ExtendedKeyManager identity() throws IOException {
    if (identity == null && certificate != null && key != null) {
      identity = Pem.identity(certificate, key);
    }
    return identity;
  }

  @Nullable Tls tls() throws IOException {
    X509ExtendedKeyManager keys = identity();
    return keys == null
        ? null
        : new Tls(keys, clientAuthorities == null ? null : Pem.trust(clientAuthorities));
  }

  AccessControl accessControl() throws IOException {
    return tokens == null ? AccessControl.withoutTokens() : AccessControl.withTokens(tokens);
  }

  /** The flags that a client of this server needs, each after a space. */
  String clientFlags() {
    return (hasTls() ? " --tls-ca CA_FILE" : "")
        + (clientAuthorities != null ? " --tls-cert FILE --tls-key FILE" : "")
        + (tokens != null ? " --token-file FILE" : "");
  }

  boolean hasTls() {
    return certificate != null;
  }
}
