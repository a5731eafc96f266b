package dev.prefixd.server.trie;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Immutable bytes of any length, over buffers that each hold less than 2 GiB.
 *
 * <p>Each buffer runs on into the next by more than the largest block of a packed trie, so a reader
 * picks a buffer once per block and then uses plain {@code int} offsets.
 */
public final class Bytes {
  private static final int SEGMENT_SHIFT = 30;
  private static final int COPY_CHUNK = 1 << 16;

  private final ByteBuffer[] segments;
  private final ByteBuffer first;
  private final long firstEnd;
  private final int shift;
  private final long length;

  /** Supplies a range of the bytes, as {@code FileChannel.map} does. */
  @FunctionalInterface
  public interface Source {
    /** Returns a buffer whose index 0 is the byte at {@code position}. */
    ByteBuffer slice(long position, int length) throws IOException;
  }

  private Bytes(ByteBuffer[] segments, int shift, long length) {
    this.segments = segments;
    this.first = segments[0];
    this.firstEnd = 1L << shift;
    this.shift = shift;
    this.length = length;
  }

  public static Bytes of(byte[] bytes) {
    ByteBuffer whole = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return new Bytes(new ByteBuffer[] {whole}, Integer.SIZE - 1, bytes.length);
  }

  public static Bytes of(long length, Source source) throws IOException {
    return of(length, source, SEGMENT_SHIFT);
  }

  /** Segments of {@code 2^shift} bytes, each overlapping the next by a sixteenth. */
  static Bytes of(long length, Source source, int shift) throws IOException {
    long reach = (1L << shift) + (1L << (shift - 4));
    ByteBuffer[] segments = new ByteBuffer[(int) (length >>> shift) + 1];
    for (int i = 0; i < segments.length; i++) {
      long start = (long) i << shift;
      int size = (int) Math.min(reach, length - start);
      segments[i] = source.slice(start, size).order(ByteOrder.LITTLE_ENDIAN);
    }
    return new Bytes(segments, shift, length);
  }

  public long length() {
    return length;
  }

  /** The little-endian buffer that holds {@code position}; shared, so for absolute reads only. */
  public ByteBuffer segment(long position) {
    // A predicted branch lets the read of a block begin before its position is known.
    return position < firstEnd ? first : segments[(int) (position >>> shift)];
  }

  /** Where {@code position} lies in its {@link #segment}. */
  public int offset(long position) {
    return (int) (position & (firstEnd - 1));
  }

  int getInt(long position) {
    return segment(position).getInt(offset(position));
  }

  long getLong(long position) {
    return segment(position).getLong(offset(position));
  }

  /** A number of up to eight bytes. It loads eight, so there must be that many. */
  long getFixed(long position, int width) {
    return getLong(position) & (-1L >>> (Long.SIZE - width * Byte.SIZE));
  }

  /** Writes the bytes from {@code from} up to {@code to}. */
  public void writeTo(OutputStream out, long from, long to) throws IOException {
    byte[] chunk = new byte[(int) Math.min(COPY_CHUNK, to - from)];
    for (long at = from; at < to; ) {
      ByteBuffer segment = segment(at);
      int size = (int) Math.min(Math.min(chunk.length, to - at), segment.limit() - offset(at));
      segment.get(offset(at), chunk, 0, size);
      out.write(chunk, 0, size);
      at += size;
    }
  }
}
