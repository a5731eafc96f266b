package dev.prefixd.server.rpc.access;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * TLS material from PEM files. Renewed files apply to new connections within two seconds. Failures
 * are {@link IOException}s whose message names the file and is fit to print.
 */
public final class Pem {
  private Pem() {}

  /** A certificate chain, leaf first, and the leaf's RSA or EC key. They may share one file. */
  public static X509ExtendedKeyManager identity(Path certificateChain, Path privateKey)
      throws IOException {
    return new RenewedKeyManager(
        Renewable.follow(
            List.of(certificateChain, privateKey),
            texts ->
                Identity.of(
                    new PemFile(certificateChain, texts.get(0)),
                    new PemFile(privateKey, texts.get(1)))));
  }

  /** Trusts the certificates that the authorities in a file have signed, and no others. */
  public static X509ExtendedTrustManager trust(Path authorities) throws IOException {
    return new RenewedTrustManager(
        Renewable.follow(
            List.of(authorities),
            texts -> RenewedTrustManager.trusting(new PemFile(authorities, texts.get(0)))));
  }
}
