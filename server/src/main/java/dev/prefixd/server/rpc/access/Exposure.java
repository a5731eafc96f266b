package dev.prefixd.server.rpc.access;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;

/** The rule that a server which other machines can reach has both TLS and authentication. */
public final class Exposure {
  private Exposure() {}

  /** Whether only this machine can reach an address. A name that did not resolve counts as no. */
  public static boolean isLoopback(InetSocketAddress address) {
    InetAddress host = address.getAddress();
    return host != null && host.isLoopbackAddress();
  }

  /** Why the server must not listen on an address without {@code --insecure}, if it must not. */
  public static Optional<String> objection(
      InetSocketAddress address, boolean tls, boolean authentication) {
    if (isLoopback(address) || (tls && authentication)) {
      return Optional.empty();
    }
    String noTls = "TLS (--tls-cert and --tls-key)";
    String noAuthentication = "authentication (--tokens or --tls-client-ca)";
    String missing =
        tls ? noAuthentication : authentication ? noTls : noTls + " and " + noAuthentication;
    return Optional.of(
        "listening on " + address.getHostString() + ", beyond loopback, needs " + missing);
  }
}
