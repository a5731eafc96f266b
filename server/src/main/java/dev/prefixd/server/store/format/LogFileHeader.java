package dev.prefixd.server.store.format;

import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** What a log file begins with, after the header of every file. */
public record LogFileHeader(long firstRevision, long salt, int format) {
  /** Where the first frame lies. */
  public static final int END = FileKind.HEADER_BYTES + 2 * Long.BYTES + Integer.BYTES;

  private static final int CHECKSUM_AT = END - Integer.BYTES;

  public static LogFileHeader read(Folder.Handle file, Path path, long firstRevision)
      throws IOException {
    int format = FileKind.LOG.checkHeader(file, path, END);
    ByteBuffer bytes = file.read(0, END).position(FileKind.HEADER_BYTES);
    LogFileHeader header = new LogFileHeader(bytes.getLong(), bytes.getLong(), format);
    if (bytes.getInt() != Binary.checksum(bytes.slice(0, CHECKSUM_AT))) {
      throw StoreException.damaged(path, FileKind.LOG, "its header is not valid");
    }
    if (header.firstRevision != firstRevision) {
      throw StoreException.damaged(
          path, FileKind.LOG, "it was written as " + FileNames.logFile(header.firstRevision));
    }
    return header;
  }

  byte[] toBytes() {
    byte[] bytes = new byte[END];
    ByteBuffer out = Binary.wrap(bytes).put(FileKind.LOG.header(format));
    out.putLong(firstRevision).putLong(salt).putInt(Binary.checksum(bytes, 0, CHECKSUM_AT));
    return bytes;
  }
}
