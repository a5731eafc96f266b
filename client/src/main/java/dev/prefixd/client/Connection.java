package dev.prefixd.client;

import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.NameResolverRegistry;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A channel that the SDK made, and so must close. */
final class Connection {
  /** Servers permit a ping every 10 s, even without calls. */
  private static final long KEEPALIVE_SECONDS = 30;

  private static final long KEEPALIVE_TIMEOUT_SECONDS = 10;

  static {
    LoadBalancerRegistry.getDefaultRegistry().register(new NodeBalancer.Provider());
    NameResolverRegistry.getDefaultRegistry().register(new AddressResolver.Provider());
  }

  final String servers;
  final ManagedChannel channel;
  private final @Nullable PemFiles tls;

  Connection(
      String servers, @Nullable PemFiles tls, @Nullable String serverName, boolean checkHealth) {
    this.servers = servers;
    this.tls = tls;
    if (servers.startsWith("http://") || servers.startsWith("https://")) {
      throw new IllegalArgumentException(
          "\"" + servers + "\" is a URL: give the server as HOST:PORT");
    }
    String target =
        servers.contains(":/") ? servers : AddressResolver.target(Address.parseAll(servers));
    ManagedChannelBuilder<?> builder =
        Grpc.newChannelBuilder(
                target, tls == null ? InsecureChannelCredentials.create() : tls.credentials())
            .defaultLoadBalancingPolicy(NodeBalancer.POLICY)
            .defaultServiceConfig(
                checkHealth ? Map.of("healthCheckConfig", Map.of("serviceName", "")) : Map.of())
            // Call retries, so gRPC need not keep a copy of what is sent.
            .disableRetry()
            .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(KEEPALIVE_TIMEOUT_SECONDS, TimeUnit.SECONDS)
            .keepAliveWithoutCalls(true)
            .userAgent("prefixd-java");
    if (serverName != null) {
      builder.overrideAuthority(serverName);
    }
    channel = builder.build();
    if (tls != null) {
      tls.keepFresh();
    }
  }

  boolean usesTls() {
    return tls != null;
  }

  void reconnectNow() {
    Threads.BLOCKING.execute(
        () -> {
          if (tls != null) {
            tls.refresh(); // The connection may have failed for want of a renewed certificate.
          }
          channel.resetConnectBackoff();
        });
  }

  void close() {
    if (tls != null) {
      tls.close();
    }
    channel.shutdownNow();
  }
}
