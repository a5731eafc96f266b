package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.store.Backups;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * A backup that a new cluster starts from. Every founder makes the same first snapshot of it, so
 * the log, and with it the revisions, go on from where the backup ends.
 *
 * @param fingerprint tells founders that were given different backups apart
 */
public record Seed(Checkpoint checkpoint, String fingerprint) {

  /** Verifies a backup, and copies its bases into a store. */
  public static Seed read(Path backup, BlobStore blobs) throws IOException {
    Checkpoint checkpoint = Backups.read(backup, blobs);
    try (InputStream file = Files.newInputStream(backup);
        DigestInputStream in = new DigestInputStream(file, MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return new Seed(checkpoint, HexFormat.of().formatHex(in.getMessageDigest().digest()));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  public void release() {
    checkpoint.indexes().forEach(index -> index.base().release());
  }
}
