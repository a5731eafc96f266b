package dev.prefixd.client;

import io.grpc.ChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.util.AdvancedTlsX509KeyManager;
import io.grpc.util.AdvancedTlsX509TrustManager;
import io.grpc.util.CertificateUtils;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** TLS credentials from PEM files, read again every few seconds so that renewals take effect. */
final class PemFiles {
  private static final System.Logger LOG = System.getLogger(PemFiles.class.getName());
  private static final long REFRESH_NANOS = Duration.ofSeconds(10).toNanos();

  /** A certificate chain and its private key. */
  record Identity(Path chain, Path key) {}

  private interface Parser<T> {
    T parse(InputStream in) throws IOException, GeneralSecurityException;
  }

  private final List<Runnable> readers = new ArrayList<>();
  private final TlsChannelCredentials.Builder credentials = TlsChannelCredentials.newBuilder();

  private volatile boolean closed;

  /** Without trusted certificates of its own, a client trusts those of the system. */
  PemFiles(@Nullable Path trusted, @Nullable Identity identity) {
    if (trusted != null) {
      trust(trusted);
    }
    if (identity != null) {
      AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
      credentials.keyManager(keys);
      readers.add(
          () ->
              keys.updateIdentityCredentials(
                  read(identity.chain, "certificates", PemFiles::certificates),
                  read(
                      identity.key,
                      "an unencrypted PKCS#8 key (\"BEGIN PRIVATE KEY\"; convert others with openssl pkcs8 -topk8 -nocrypt)",
                      CertificateUtils::getPrivateKey)));
    }
    readers.forEach(Runnable::run);
  }

  private void trust(Path file) {
    AdvancedTlsX509TrustManager trust;
    try {
      trust = AdvancedTlsX509TrustManager.newBuilder().build();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot check certificates", e);
    }
    credentials.trustManager(trust);
    readers.add(
        () ->
            read(
                file,
                "certificates",
                in -> {
                  trust.updateTrustCredentials(certificates(in));
                  return trust;
                }));
  }

  ChannelCredentials credentials() {
    return credentials.build();
  }

  void keepFresh() {
    if (!readers.isEmpty() && !closed) {
      Threads.after(
          REFRESH_NANOS,
          () -> {
            Threads.BLOCKING.execute(this::refresh);
            keepFresh();
          });
    }
  }

  void close() {
    closed = true;
  }

  /** Reads the files now, and so may block. */
  synchronized void refresh() {
    try {
      if (!closed) {
        readers.forEach(Runnable::run);
      }
    } catch (UncheckedIOException e) {
      LOG.log(System.Logger.Level.WARNING, e.getMessage() + "; keeping what was read before");
    }
  }

  private static X509Certificate[] certificates(InputStream in) throws GeneralSecurityException {
    X509Certificate[] certificates = CertificateUtils.getX509Certificates(in);
    if (certificates.length == 0) {
      throw new GeneralSecurityException("no certificate");
    }
    return certificates;
  }

  private static <T> T read(Path file, String expected, Parser<T> parser) {
    try (InputStream in = Files.newInputStream(file)) {
      return parser.parse(in);
    } catch (IOException e) {
      String reason = e instanceof NoSuchFileException ? "no such file" : e.toString();
      throw new UncheckedIOException("cannot read " + file + ": " + reason, e);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new UncheckedIOException(
          file + " is not a PEM file with " + expected, new IOException(e));
    }
  }
}
