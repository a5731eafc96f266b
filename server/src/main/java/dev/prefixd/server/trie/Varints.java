package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;

/** Reads what {@link ByteSink#writeVarint} wrote. */
public final class Varints {
  private Varints() {}

  public static long read(ByteBuffer in, int from) {
    long value = 0;
    for (int at = from, shift = 0; ; shift += 7) {
      byte part = in.get(at++);
      value |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  /** A varint ends with its first byte whose high bit is clear. None here has more than eight. */
  public static int skip(ByteBuffer in, int at) {
    return at + 1 + (Long.numberOfTrailingZeros(~longAt(in, at) & Directory.HIGH_BITS) >>> 3);
  }
}
