package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.ClusterConfig;
import javax.net.ssl.SSLException;
import org.apache.ratis.thirdparty.io.grpc.netty.GrpcSslContexts;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.ClientAuth;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.SslContext;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.SslContextBuilder;
import org.jspecify.annotations.Nullable;

/**
 * TLS among peers; null stands for plaintext. Ratis would insist on OpenSSL, whose library must be
 * unpacked into a temporary folder. These use it where it loads, and the JDK's TLS elsewhere.
 */
final class PeerTls {
  private PeerTls() {}

  static @Nullable SslContext forServer(ClusterConfig.Security security) {
    return security instanceof ClusterConfig.MutualTls tls
        ? build(
            SslContextBuilder.forServer(tls.identity())
                .trustManager(tls.trust())
                .clientAuth(ClientAuth.REQUIRE))
        : null;
  }

  static @Nullable SslContext forClient(ClusterConfig.Security security) {
    return security instanceof ClusterConfig.MutualTls tls
        ? build(SslContextBuilder.forClient().keyManager(tls.identity()).trustManager(tls.trust()))
        : null;
  }

  private static SslContext build(SslContextBuilder builder) {
    try {
      return GrpcSslContexts.configure(builder).build();
    } catch (SSLException e) {
      throw new IllegalArgumentException("cannot set up TLS among peers: " + e.getMessage(), e);
    }
  }
}
