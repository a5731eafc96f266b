package dev.prefixd.server.http;

import java.net.InetSocketAddress;
import java.util.Set;

/**
 * Where the HTTP port listens, and which pages may use it.
 *
 * @param origins the other sites whose pages may call, as browsers spell them, or {@link #ANY_SITE}
 * @param hosts the names, in lower case, that a request's {@code Host} may have besides loopback's
 */
public record HttpSettings(InetSocketAddress address, Set<String> origins, Set<String> hosts) {
  public static final String ANY_SITE = "*";

  public HttpSettings {
    origins = Set.copyOf(origins);
    hosts = Set.copyOf(hosts);
  }
}
