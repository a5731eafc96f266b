package dev.prefixd.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prefixd.internal.Identity;
import dev.prefixd.internal.PemFile;
import io.grpc.ChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.util.AdvancedTlsX509KeyManager;
import io.grpc.util.AdvancedTlsX509TrustManager;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** TLS credentials from PEM files, read again every few seconds so that renewals take effect. */
final class PemFiles {
  private static final System.Logger LOG = System.getLogger(PemFiles.class.getName());
  private static final long REFRESH_NANOS = Duration.ofSeconds(10).toNanos();
  private static final Pattern KEY_BLOCK =
      Pattern.compile(
          "(?s)-----BEGIN ([A-Z ]*PRIVATE KEY|EC PARAMETERS)-----.*?-----END \\1-----\\s*");

  /** A certificate chain and its private key. */
  record IdentityFiles(Path chain, Path key) {}

  private interface Parser<T> {
    T parse(InputStream in) throws IOException, GeneralSecurityException;
  }

  private final List<Runnable> readers = new ArrayList<>();
  private final TlsChannelCredentials.Builder credentials = TlsChannelCredentials.newBuilder();

  private volatile boolean closed;

  /** Without trusted certificates of its own, a client trusts those of the system. */
  PemFiles(@Nullable Path trusted, @Nullable IdentityFiles identity) {
    try {
      if (trusted != null) {
        trust(trusted);
      }
      if (identity != null) {
        present(identity);
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot check certificates", e);
    }
    readers.forEach(Runnable::run);
  }

  /** It is older gRPC that declares the exception. */
  private void present(IdentityFiles files) throws GeneralSecurityException {
    AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
    credentials.keyManager(keys);
    readers.add(() -> readIdentity(files, keys));
  }

  /** Older gRPC takes the key and the chain in the deprecated order alone. */
  @SuppressWarnings({"deprecation", "InlineMeInliner"})
  private static void readIdentity(IdentityFiles files, AdvancedTlsX509KeyManager keys) {
    X509Certificate[] chain = read(files.chain, PemFiles::certificates);
    String keyText = read(files.key, in -> new String(in.readAllBytes(), ISO_8859_1));
    try {
      var identity = Identity.of(List.of(chain), files.chain, new PemFile(files.key, keyText));
      keys.updateIdentityCredentials(identity.key(), chain);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private void trust(Path file) throws GeneralSecurityException {
    AdvancedTlsX509TrustManager trust = AdvancedTlsX509TrustManager.newBuilder().build();
    credentials.trustManager(trust);
    readers.add(
        () ->
            read(
                file,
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

  private static X509Certificate[] certificates(InputStream in)
      throws IOException, GeneralSecurityException {
    // The JDK reads DER too, but stumbles over a key that shares a PEM file.
    String text = new String(in.readAllBytes(), ISO_8859_1);
    byte[] keyless = KEY_BLOCK.matcher(text).replaceAll("").getBytes(ISO_8859_1);
    X509Certificate[] certificates =
        CertificateUtils.getX509Certificates(new ByteArrayInputStream(keyless));
    if (certificates.length == 0) {
      throw new GeneralSecurityException("no certificate");
    }
    return certificates;
  }

  private static <T> T read(Path file, Parser<T> parser) {
    try (InputStream in = Files.newInputStream(file)) {
      return parser.parse(in);
    } catch (IOException e) {
      String reason = e instanceof NoSuchFileException ? "no such file" : e.toString();
      throw new UncheckedIOException("cannot read " + file + ": " + reason, e);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new UncheckedIOException(
          file + " is not a PEM file with certificates", new IOException(e));
    }
  }
}
