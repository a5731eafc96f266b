package dev.prefixd.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.List;

/** A certificate chain and the private key that is proven to belong to its first certificate. */
public record Identity(List<X509Certificate> chain, PrivateKey key) {
  private static final int DER_SEQUENCE = 0x30;
  private static final int DER_OCTET_STRING = 0x04;
  private static final byte[] DER_ZERO = {0x02, 0x01, 0x00};

  /**
   * Reads the key of a chain that came from {@code chainFile}. A failure's message is fit to print.
   */
  public static Identity of(List<X509Certificate> chain, Path chainFile, PemFile keyFile)
      throws IOException {
    PublicKey publicKey = chain.get(0).getPublicKey();
    String algorithm = publicKey.getAlgorithm();
    if (!algorithm.equals("RSA") && !algorithm.equals("EC")) {
      throw new IOException(chainFile + " certifies an " + algorithm + " key; use RSA or EC");
    }
    PemFile.Block block = keyBlock(keyFile);
    String mismatch = keyFile + " is not the key of the first certificate in " + chainFile;
    PrivateKey key;
    try {
      byte[] pkcs8 =
          block.label().equals("PRIVATE KEY") ? block.der() : toPkcs8(block.der(), publicKey);
      key = KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      if (!isPair(key, publicKey)) {
        throw new IOException(mismatch);
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(mismatch + ", or is damaged", e);
    }
    return new Identity(chain, key);
  }

  private static PemFile.Block keyBlock(PemFile file) throws IOException {
    for (PemFile.Block block : file.blocks()) {
      if (block.label().equals("ENCRYPTED PRIVATE KEY") || block.body().contains("Proc-Type:")) {
        throw new IOException(
            file + " is encrypted; decrypt it with: openssl pkey -in " + file + " -out plain.key");
      }
      if (block.label().matches("(RSA |EC )?PRIVATE KEY")) {
        return block;
      }
    }
    throw new IOException(file + " holds no PEM private key (-----BEGIN PRIVATE KEY-----)");
  }

  private static boolean isPair(PrivateKey key, PublicKey publicKey)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            publicKey.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(publicKey);
    return signature.verify(signed);
  }

  /**
   * Wraps a PKCS#1 or SEC1 key as PKCS#8, the only form that the JDK reads. The wrapper adds the
   * algorithm and its parameters, which are also the first field of the encoded public key.
   */
  private static byte[] toPkcs8(byte[] bareKey, PublicKey publicKey) {
    byte[] encoded = publicKey.getEncoded();
    int start = contentStart(encoded, 0);
    byte[] algorithm = Arrays.copyOfRange(encoded, start, end(encoded, start));
    return element(DER_SEQUENCE, DER_ZERO, algorithm, element(DER_OCTET_STRING, bareKey));
  }

  /** A DER length is one byte below 128, or else a count of the bytes that hold it. */
  private static int contentStart(byte[] der, int element) {
    int first = der[element + 1];
    return element + 2 + (first < 0 ? first & 0x7f : 0);
  }

  private static int end(byte[] der, int element) {
    int content = contentStart(der, element);
    int length = Math.max(der[element + 1], 0);
    for (int i = element + 2; i < content; i++) {
      length = (length << 8) | (der[i] & 0xff);
    }
    return content + length;
  }

  private static byte[] element(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  @Override
  public String toString() {
    return chain.get(0).getSubjectX500Principal().getName();
  }
}
