package dev.prefixd.server.trie;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads little-endian numbers from a buffer. A walk meets both mapped buffers and those on the
 * heap, and their own methods would choose between two classes at every read.
 */
public final class Buffers {
  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle CHARS =
      MethodHandles.byteBufferViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

  private Buffers() {}

  public static long longAt(ByteBuffer in, int at) {
    try {
      return (long) LONGS.get(in, at);
    } finally {
      // The collector unmaps a buffer that is unreachable, and must not do so during the read.
      Reference.reachabilityFence(in);
    }
  }

  /** Unsigned. */
  static int shortAt(ByteBuffer in, int at) {
    try {
      return (char) CHARS.get(in, at);
    } finally {
      Reference.reachabilityFence(in);
    }
  }

  /** Unsigned. It reads the next byte too, which a trie always has. */
  static int byteAt(ByteBuffer in, int at) {
    return shortAt(in, at) & 0xFF;
  }
}
