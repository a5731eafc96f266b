package dev.prefixd.server.rpc.access;

import dev.prefixd.internal.Identity;
import dev.prefixd.internal.PemFile;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * TLS material from PEM files. Renewed files apply to new connections within two seconds. Failures
 * are {@link IOException}s whose message names the file and is fit to print.
 */
public final class Pem {
  private static final Logger logger = LoggerFactory.getLogger(Pem.class);

  private Pem() {}

  /** A certificate chain, leaf first, and the leaf's RSA or EC key. They may share one file. */
  public static X509ExtendedKeyManager identity(Path certificateChain, Path privateKey)
      throws IOException {
    return new RenewedKeyManager(
        Renewable.follow(
            List.of(certificateChain, privateKey),
            texts ->
                identity(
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

  static Identity identity(PemFile chainFile, PemFile keyFile) throws IOException {
    Identity identity = Identity.of(chainFile.certificates(), chainFile.path(), keyFile);
    X509Certificate leaf = identity.chain().get(0);
    try {
      leaf.checkValidity();
    } catch (CertificateException e) {
      logger.warn(
          "clients will refuse {}: it is valid from {} to {}",
          chainFile,
          leaf.getNotBefore().toInstant(),
          leaf.getNotAfter().toInstant());
    }
    return identity;
  }
}
