package dev.prefixd.server.store.disk;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * An open file that is written once: a header, a body, and the body's checksum. Both checksums have
 * been verified, so nothing parses bytes that are damaged.
 */
public record SealedFile(
    Folder.Handle handle, Path path, FileKind kind, long bodyBytes, int checksum)
    implements Closeable {
  private static final int OVERHEAD = FileKind.HEADER_BYTES + Integer.BYTES;
  private static final int CHUNK_BYTES = 1 << 16;

  public static SealedFile open(Folder folder, String name, FileKind kind) throws IOException {
    Path path = folder.path().resolve(name);
    Folder.Handle handle;
    try {
      handle = folder.openToRead(name);
    } catch (NoSuchFileException e) {
      throw kind == FileKind.BACKUP ? e : StoreException.missing(path);
    }
    try {
      return verify(handle, path, kind);
    } catch (IOException e) {
      handle.close();
      throw StoreException.of("read " + path, e);
    }
  }

  public static SealedFile verify(Folder.Handle handle, Path path, FileKind kind)
      throws IOException {
    kind.checkHeader(handle, path, OVERHEAD);
    long bodyBytes = handle.size() - OVERHEAD;
    int checksum = handle.read(FileKind.HEADER_BYTES + bodyBytes, Integer.BYTES).getInt();
    SealedFile file = new SealedFile(handle, path, kind, bodyBytes, checksum);
    CRC32C crc = new CRC32C();
    byte[] chunk = new byte[(int) Math.min(CHUNK_BYTES, bodyBytes + 1)];
    InputStream body = file.body(0, bodyBytes);
    for (int count = body.read(chunk); count >= 0; count = body.read(chunk)) {
      crc.update(chunk, 0, count);
    }
    if ((int) crc.getValue() != checksum) {
      throw file.damaged("it fails its checksum, so it was changed or cut short");
    }
    return file;
  }

  /** A range of the body. It needs no closing. */
  public InputStream body(long from, long to) {
    return new InputStream() {
      private long position = from;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (position == to) {
          return -1;
        }
        int count = (int) Math.min(length, to - position);
        handle.read(FileKind.HEADER_BYTES + position, bytes, offset, count);
        position += count;
        return count;
      }
    };
  }

  public StoreException damaged(String detail) {
    return StoreException.damaged(path, kind, detail);
  }

  @Override
  public void close() throws IOException {
    handle.close();
  }
}
