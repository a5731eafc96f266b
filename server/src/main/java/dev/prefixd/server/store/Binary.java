package dev.prefixd.server.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** The byte order and the checksum that every file uses. */
final class Binary {
  private Binary() {}

  static ByteBuffer buffer(int capacity) {
    return wrap(new byte[capacity]);
  }

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int checksum(byte[] bytes, int offset, int length) {
    return checksum(ByteBuffer.wrap(bytes, offset, length));
  }

  static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.duplicate());
    return (int) crc.getValue();
  }
}
