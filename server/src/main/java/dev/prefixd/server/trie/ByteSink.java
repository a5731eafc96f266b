package dev.prefixd.server.trie;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Takes little-endian numbers, varints and bytes, and knows the position that each gets. */
public abstract sealed class ByteSink permits StreamSink, Arena {
  /** Little-endian longs in a byte array. */
  public static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** Readers and writers move whole longs, and so reach this far past what they want. */
  static final int SLACK = 5 * Long.BYTES;

  private static final int COPY_BYTES = 1 << 16;

  byte[] buffer = Leaf.NO_VALUE;
  int used;

  /** The position of the buffer's first byte. */
  long start;

  /** Goes on in a buffer that has so many bytes free. */
  abstract void renew(int room) throws IOException;

  public final long position() {
    return start + used;
  }

  /** For filling reserved bytes in place, from {@link #used()} on. Good until the next reserve. */
  public final byte[] buffer() {
    return buffer;
  }

  public final int used() {
    return used;
  }

  /** Counts bytes that were put straight into the {@link #buffer()}. */
  public final void advance(int bytes) {
    used += bytes;
  }

  /** Makes sure that the next so many bytes will lie together. It may move the position. */
  public final void reserve(int bytes) throws IOException {
    if (bytes + SLACK > buffer.length - used) {
      renew(bytes + SLACK);
    }
  }

  /** Writes the low {@code width} bytes of {@code value}. */
  public final void writeFixed(long value, int width) throws IOException {
    reserve(width);
    LONGS.set(buffer, used, value);
    used += width;
  }

  /** Writes a number that is not negative, seven bits to a byte. */
  public final void writeVarint(long value) throws IOException {
    long rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      writeFixed(rest | 0x80, 1);
    }
    writeFixed(rest, 1);
  }

  public final void write(byte[] bytes, int from, int length) throws IOException {
    if (length <= Long.BYTES && from <= bytes.length - Long.BYTES) {
      writeFixed((long) LONGS.get(bytes, from), length);
    } else {
      reserve(length);
      System.arraycopy(bytes, from, buffer, used, length);
      used += length;
    }
  }

  /** Copies the bytes between two positions. */
  public final void copy(Bytes source, long from, long to) throws IOException {
    for (long at = from; at < to; ) {
      ByteBuffer in = source.buffer(at);
      int offset = source.offset(at);
      int size = (int) Math.min(Math.min(to - at, COPY_BYTES), in.limit() - offset);
      reserve(size);
      in.get(offset, buffer, used, size);
      used += size;
      at += size;
    }
  }
}
