package dev.prefixd.server.http;

import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_ALLOW_HEADERS;
import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_ALLOW_METHODS;
import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN;
import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_MAX_AGE;
import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_REQUEST_HEADERS;
import static io.netty.handler.codec.http.HttpHeaderNames.HOST;
import static io.netty.handler.codec.http.HttpHeaderNames.ORIGIN;
import static java.util.Objects.requireNonNullElse;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.prefixd.server.rpc.access.Exposure;
import io.grpc.Status;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/**
 * Keeps other sites' pages from using a visitor's browser to reach this server.
 *
 * <p>A browser names the calling page's site in {@code Origin}. A site can also point its own DNS
 * name at this machine, which makes its requests look like the server's own; only {@code Host}
 * gives those away. They carry no token, so they matter only to a server that asks for none.
 */
final class SitePolicy {
  /** The most that Chromium honours. */
  private static final int PREFLIGHT_SECONDS = 7200;

  private final Set<String> origins;
  private final boolean tls;
  private final boolean checksHost;
  private final Set<String> hosts;

  SitePolicy(HttpSettings settings, boolean tls, boolean tokens) {
    this.origins = settings.origins();
    this.tls = tls;
    checksHost =
        !settings.hosts().isEmpty() || (!tokens && Exposure.isLoopback(settings.address()));
    hosts = new HashSet<>(settings.hosts());
    hosts.add(settings.address().getHostString().toLowerCase(Locale.ROOT));
    hosts.addAll(Set.of("localhost", "127.0.0.1"));
  }

  void checkHost(Exchange exchange) {
    String host = exchange.header(HOST);
    // Browsers always send one.
    if (checksHost && host != null && !isOwn(host)) {
      throw denied("this server does not answer to the host \"%s\"; see --http-hosts", host);
    }
  }

  /** Refuses a page of a site that is not listed, and lets one that is read the response. */
  void checkOrigin(Exchange exchange) {
    String origin = exchange.header(ORIGIN);
    if (origin == null) {
      return;
    }
    if (origins.contains(origin) || origins.contains(HttpSettings.ANY_SITE)) {
      exchange.responseHeaders().set(ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    } else if (!isSameOrigin(origin, exchange)) {
      throw denied("pages of \"%s\" may not use this server; see --http-origins", origin);
    }
  }

  /** Answers the question that a browser asks before it sends a token or JSON to another site. */
  static void allowPreflight(Exchange exchange) {
    exchange
        .responseHeaders()
        .set(ACCESS_CONTROL_ALLOW_METHODS, "GET, POST")
        .set(
            ACCESS_CONTROL_ALLOW_HEADERS,
            requireNonNullElse(exchange.header(ACCESS_CONTROL_REQUEST_HEADERS), ""))
        .setInt(ACCESS_CONTROL_MAX_AGE, PREFLIGHT_SECONDS);
    exchange.respond(HttpResponseStatus.NO_CONTENT);
  }

  private boolean isOwn(String hostHeader) {
    String name;
    try {
      name = HostAndPort.fromString(hostHeader).getHost().toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException e) {
      return false;
    }
    return hosts.contains(name)
        || (InetAddresses.isInetAddress(name) && InetAddresses.forString(name).isLoopbackAddress());
  }

  /**
   * A proxy in front may have ended TLS, or rewritten the host. {@code Sec-Fetch-Site} then tells,
   * since only the browser can set it.
   */
  private boolean isSameOrigin(String origin, Exchange exchange) {
    String host = exchange.header(HOST);
    return origin.equalsIgnoreCase("https://" + host)
        || (!tls && origin.equalsIgnoreCase("http://" + host))
        || "same-origin".equals(exchange.header("sec-fetch-site"));
  }

  private static Refusal denied(String format, String value) {
    return new Refusal(Status.Code.PERMISSION_DENIED, format.formatted(value));
  }
}
