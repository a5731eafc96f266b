package dev.prefixd.server.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** What a log file begins with, after the header of every file. */
record SegmentHeader(long firstRevision, long salt, int format) {
  /** Where the first frame lies. */
  static final int END = FileKind.HEADER_BYTES + 2 * Long.BYTES + Integer.BYTES;

  private static final int CHECKSUM_AT = END - Integer.BYTES;

  static SegmentHeader read(Folder.Handle file, Path path, long firstRevision) throws IOException {
    int format = FileKind.LOG.checkHeader(file, path, END);
    ByteBuffer bytes = file.read(0, END).position(FileKind.HEADER_BYTES);
    SegmentHeader header = new SegmentHeader(bytes.getLong(), bytes.getLong(), format);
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
