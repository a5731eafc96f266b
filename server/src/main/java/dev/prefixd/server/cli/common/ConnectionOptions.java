package dev.prefixd.server.cli.common;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach a server. */
public final class ConnectionOptions {
  /** Help lists a command's own flags first. */
  static final int ORDER = 100;

  public static final String DEFAULT_ADDRESS = "127.0.0.1:50051";
  public static final double DEFAULT_TIMEOUT_SECONDS = 10;

  private static final double MAX_TIMEOUT_SECONDS = 1e9;

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      order = ORDER + 1,
      description = "The server, or several with commas between. Default: " + DEFAULT_ADDRESS + ".")
  public String server = DEFAULT_ADDRESS;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      order = ORDER + 2,
      description = "How long to wait for an answer. Default: 10.")
  public @Nullable Double timeout;

  @Option(names = "--tls", order = ORDER + 3, description = "Use TLS, and the system's trust.")
  boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      order = ORDER + 4,
      description = "Use TLS, and trust these PEM certificates.")
  @Nullable Path authorities;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      order = ORDER + 5,
      description = "This client's PEM certificate, for mutual TLS.")
  @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      order = ORDER + 6,
      description = "Its PEM private key.")
  @Nullable Path key;

  @Option(
      names = "--tls-server-name",
      paramLabel = "NAME",
      order = ORDER + 7,
      description = "Use TLS, and expect this name in the server's certificate.")
  @Nullable String serverName;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      order = ORDER + 8,
      description = "A bearer token. Other users can see arguments: prefer PREFIXD_TOKEN.")
  @Nullable String token;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      order = ORDER + 9,
      description = "A file that holds just the token.")
  @Nullable Path tokenFile;

  PrefixClient connect() {
    return connect(true);
  }

  /** Without the check of health, calls also go to a server that is not serving. */
  public PrefixClient connect(boolean checkHealth) {
    try {
      PrefixClient.Builder client = PrefixClient.builder(server).checkHealth(checkHealth);
      secure(client);
      authenticate(client);
      if (timeout != null) {
        if (!(timeout >= 0.001 && timeout <= MAX_TIMEOUT_SECONDS)) {
          throw CommandFailure.usage("--timeout must be from 0.001 to 1000000000 seconds");
        }
        client.timeout(Duration.ofMillis(Math.round(timeout * 1000)));
      }
      return client.build();
    } catch (IllegalArgumentException e) {
      throw CommandFailure.usage(String.valueOf(e.getMessage()));
    }
  }

  private void secure(PrefixClient.Builder client) {
    if (tls || serverName != null) {
      client.tls();
    }
    if (serverName != null) {
      client.serverName(serverName);
    }
    if (authorities != null) {
      client.trustedCertificates(authorities);
    }
    if (certificate != null && key != null) {
      client.clientCertificate(certificate, key);
    } else if (certificate != null || key != null) {
      throw CommandFailure.usage("--tls-cert and --tls-key go together");
    }
  }

  private void authenticate(PrefixClient.Builder client) {
    if (token != null && tokenFile != null) {
      throw CommandFailure.usage("give --token or --token-file, not both");
    }
    if (token != null) {
      client.token(token);
    } else if (tokenFile != null) {
      try {
        String text = Files.readString(tokenFile).replace("\uFEFF", "").strip();
        if (text.isEmpty() || text.chars().anyMatch(Character::isWhitespace)) {
          throw new CommandFailure(tokenFile + " must hold one token and nothing else");
        }
        client.token(text);
      } catch (IOException e) {
        throw new CommandFailure("cannot read --token-file: " + ErrorReport.describe(e), e);
      }
    }
  }
}
