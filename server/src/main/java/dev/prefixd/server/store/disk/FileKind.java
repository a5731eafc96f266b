package dev.prefixd.server.store.disk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * The kinds of file, and the header that each begins with: magic, format version, and a checksum of
 * the two. The header's layout never changes, so damage is never mistaken for a newer format.
 */
public enum FileKind {
  LOG("prefixdL", "log file"),
  CHECKPOINT("prefixdC", "checkpoint"),
  BASE("prefixdB", "base file"),
  BACKUP("prefixdK", "backup");

  public static final int HEADER_BYTES = 16;

  /** The latest format. A file is written in the first format that can hold what is in it. */
  static final int VERSION = 3;

  private static final int VERSION_AT = 8;
  private static final int CHECKSUM_AT = 12;

  private final long magic;
  private final String noun;

  FileKind(String magic, String noun) {
    this.magic = Binary.wrap(magic.getBytes(US_ASCII)).getLong();
    this.noun = noun;
  }

  public byte[] header(int format) {
    byte[] header = new byte[HEADER_BYTES];
    Binary.wrap(header)
        .putLong(magic)
        .putInt(format)
        .putInt(Binary.checksum(header, 0, CHECKSUM_AT));
    return header;
  }

  /**
   * Checks that the file is of this kind, in a known format, and has at least these bytes. Returns
   * its format.
   */
  public int checkHeader(Folder.Handle file, Path path, int minBytes) throws IOException {
    if (file.size() < minBytes) {
      throw StoreException.damaged(path, this, "it is too short to be a prefixd " + noun);
    }
    ByteBuffer header = file.read(0, HEADER_BYTES);
    if (header.getLong(0) != magic) {
      throw StoreException.damaged(path, this, "it does not begin as a prefixd " + noun + " does");
    }
    long version = Integer.toUnsignedLong(header.getInt(VERSION_AT));
    if (header.getInt(CHECKSUM_AT) != Binary.checksum(header.slice(0, CHECKSUM_AT))
        || version == 0) {
      throw StoreException.damaged(path, this, "its header is not valid");
    }
    if (version > VERSION) {
      throw new StoreException(
          "%s has format %d, and this prefixd reads formats up to %d. Use a newer prefixd"
              .formatted(path, version, VERSION));
    }
    return (int) version;
  }
}
