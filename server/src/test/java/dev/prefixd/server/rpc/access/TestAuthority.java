package dev.prefixd.server.rpc.access;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.atomic.AtomicLong;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority that lives in a test's folder. */
public final class TestAuthority {
  /** PEM files, valid for localhost and 127.0.0.1, as a server and as a client. */
  public record Issued(Path certificate, Path key) {}

  private final AtomicLong serials = new AtomicLong();
  private final KeyPair keys = newKeys("EC");
  private final Path folder;
  private final String name;

  private TestAuthority(Path folder, String name) {
    this.folder = folder;
    this.name = name;
  }

  public static TestAuthority create(Path folder, String name) throws IOException {
    TestAuthority authority = new TestAuthority(folder, name);
    authority.sign(
        authority
            .draft(name, authority.keys)
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(true)),
        authority.certificate());
    return authority;
  }

  public Path certificate() {
    return folder.resolve(name + ".crt");
  }

  /** Writes SUBJECT.crt and SUBJECT.key, over any that are there. */
  public Issued issue(String subject) throws IOException {
    return issue(subject, newKeys("EC"));
  }

  /** As {@link #issue(String)}, with the key as PKCS#1 for RSA and as SEC1 for EC. */
  public Issued issueWithBareKey(String subject, String algorithm) throws IOException {
    KeyPair subjectKeys = newKeys(algorithm);
    Issued issued = issue(subject, subjectKeys);
    write(subjectKeys.getPrivate(), issued.key());
    return issued;
  }

  Issued issue(String subject, KeyPair subjectKeys) throws IOException {
    Issued issued = new Issued(folder.resolve(subject + ".crt"), folder.resolve(subject + ".key"));
    GeneralName[] names = {
      new GeneralName(GeneralName.dNSName, "localhost"),
      new GeneralName(GeneralName.iPAddress, "127.0.0.1")
    };
    sign(
        draft(subject, subjectKeys)
            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names)),
        issued.certificate());
    write(new JcaPKCS8Generator(subjectKeys.getPrivate(), null), issued.key());
    return issued;
  }

  static KeyPair newKeys(String algorithm) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(algorithm.equals("EC") ? 256 : 2048);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Given a bare private key, this writes the older forms: PKCS#1 for RSA and SEC1 for EC. */
  static void write(Object value, Path file) throws IOException {
    try (JcaPEMWriter writer = new JcaPEMWriter(Files.newBufferedWriter(file))) {
      writer.writeObject(value);
    }
  }

  private X509v3CertificateBuilder draft(String subject, KeyPair subjectKeys) {
    Instant now = Instant.now();
    return new JcaX509v3CertificateBuilder(
        new X500Name("CN=" + name),
        BigInteger.valueOf(serials.incrementAndGet()),
        Date.from(now.minus(Duration.ofDays(1))),
        Date.from(now.plus(Duration.ofDays(1))),
        new X500Name("CN=" + subject),
        subjectKeys.getPublic());
  }

  private void sign(X509v3CertificateBuilder draft, Path file) throws IOException {
    try {
      write(
          draft.build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())),
          file);
    } catch (OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }
}
