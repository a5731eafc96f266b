package dev.prefixd.server.store.disk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** The byte order and the checksum that every file uses. */
public final class Binary {
  private Binary() {}

  public static ByteBuffer buffer(int capacity) {
    return wrap(new byte[capacity]);
  }

  public static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static int checksum(byte[] bytes, int offset, int length) {
    return checksum(ByteBuffer.wrap(bytes, offset, length));
  }

  public static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.duplicate());
    return (int) crc.getValue();
  }
}
