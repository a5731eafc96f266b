package dev.prefixd.server.rpc.access;

import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The TLS settings of the ports that clients use.
 *
 * @param clientAuthorities if set, every client must show a certificate that this trusts
 */
public record Tls(KeyManager identity, @Nullable TrustManager clientAuthorities) {
  public ServerCredentials credentials() {
    TlsServerCredentials.Builder tls = TlsServerCredentials.newBuilder().keyManager(identity);
    if (clientAuthorities != null) {
      tls.trustManager(clientAuthorities).clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
    }
    return tls.build();
  }
}
