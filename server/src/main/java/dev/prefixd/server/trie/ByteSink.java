package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.LONGS;

import java.io.IOException;
import java.io.OutputStream;

/** Buffers little-endian numbers and varints on their way to a stream, and counts the bytes. */
final class ByteSink {
  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int used;
  private long flushed;

  ByteSink(OutputStream out) {
    this.out = out;
  }

  long position() {
    return flushed + used;
  }

  /** Writes the low {@code width} bytes of {@code value}. */
  void writeFixed(long value, int width) throws IOException {
    if (used > buffer.length - Long.BYTES) {
      flush();
    }
    LONGS.set(buffer, used, value);
    used += width;
  }

  static int varintBytes(long value) {
    return (Long.SIZE - Long.numberOfLeadingZeros(value | 1) + 6) / 7;
  }

  void writeVarint(long value) throws IOException {
    long rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      writeFixed(rest | 0x80, 1);
    }
    writeFixed(rest, 1);
  }

  void write(byte[] bytes, int from, int length) throws IOException {
    if (length <= Long.BYTES && from <= bytes.length - Long.BYTES) {
      writeFixed((long) LONGS.get(bytes, from), length);
      return;
    }
    if (length > buffer.length - used) {
      flush();
    }
    if (length > buffer.length) {
      out.write(bytes, from, length);
      flushed += length;
    } else {
      System.arraycopy(bytes, from, buffer, used, length);
      used += length;
    }
  }

  void flush() throws IOException {
    out.write(buffer, 0, used);
    flushed += used;
    used = 0;
  }
}
