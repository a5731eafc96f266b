package dev.prefixd.server.trie;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Immutable bytes of any length: those of a file or an array, and after them what an {@link Arena}
 * has appended.
 *
 * <p>They lie in several buffers, but every block and every value of a trie lies whole in the
 * buffer where it starts. So a reader picks a buffer once per block and then uses {@code int}
 * offsets.
 */
public final class Bytes {
  public static final Bytes EMPTY = of(Leaf.NO_VALUE);

  /** Each appended buffer starts at a multiple of this. */
  static final int CHUNK_BYTES = 1 << 18;

  private static final int WINDOW_SHIFT = 30;
  private static final int COPY_BYTES = 1 << 16;

  private final ByteBuffer[] windows;
  private final ByteBuffer first;
  private final long firstEnd;
  private final int shift;
  private final long length;
  private final long chunksStart;
  private final ByteBuffer[] chunks;

  /** Supplies a range of the bytes, as {@code FileChannel.map} does. */
  @FunctionalInterface
  public interface Source {
    /** Returns a buffer whose index 0 is the byte at {@code position}. */
    ByteBuffer slice(long position, int length) throws IOException;
  }

  private Bytes(ByteBuffer[] windows, int shift, long length, ByteBuffer[] chunks) {
    this.windows = windows;
    this.first = windows[0];
    this.shift = shift;
    this.length = length;
    this.chunksStart = (length / CHUNK_BYTES + 1) * CHUNK_BYTES;
    this.firstEnd = Math.min(1L << shift, chunksStart);
    this.chunks = chunks;
  }

  public static Bytes of(byte[] bytes) {
    ByteBuffer whole = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return new Bytes(new ByteBuffer[] {whole}, Integer.SIZE - 1, bytes.length, new ByteBuffer[0]);
  }

  public static Bytes of(long length, Source source) throws IOException {
    return of(length, source, WINDOW_SHIFT);
  }

  /** Windows of {@code 2^shift} bytes, each overlapping the next by a sixteenth. */
  static Bytes of(long length, Source source, int shift) throws IOException {
    long reach = (1L << shift) + (1L << (shift - 4));
    ByteBuffer[] windows = new ByteBuffer[(int) (length >>> shift) + 1];
    for (int i = 0; i < windows.length; i++) {
      long start = (long) i << shift;
      int size = (int) Math.min(reach, length - start);
      windows[i] = source.slice(start, size).order(ByteOrder.LITTLE_ENDIAN);
    }
    return new Bytes(windows, shift, length, new ByteBuffer[0]);
  }

  /** Not counting what an arena has appended, which lies at higher positions. */
  public long length() {
    return length;
  }

  /** The same object for all the versions that one arena has appended to; null if none has. */
  public @Nullable Object arena() {
    return chunks.length == 0 ? null : chunks[0].array();
  }

  /** Where {@link #append} will put its array. */
  long appendPosition() {
    return chunksStart + (long) chunks.length * CHUNK_BYTES;
  }

  /** These bytes, and an array after them that its owner may go on filling. */
  Bytes append(byte[] array) {
    int added = (array.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
    ByteBuffer[] more = Arrays.copyOf(chunks, chunks.length + added);
    for (int i = 0; i < added; i++) {
      int from = i * CHUNK_BYTES;
      more[chunks.length + i] =
          ByteBuffer.wrap(array).slice(from, array.length - from).order(ByteOrder.LITTLE_ENDIAN);
    }
    return new Bytes(windows, shift, length, more);
  }

  /** The little-endian buffer that holds {@code position}; shared, so for absolute reads only. */
  public ByteBuffer buffer(long position) {
    // A predicted branch lets the read of a block begin before its position is known.
    if (position < firstEnd) {
      return first;
    }
    return position < chunksStart
        ? windows[(int) (position >>> shift)]
        : chunks[(int) ((position - chunksStart) / CHUNK_BYTES)];
  }

  /** Where {@code position} lies in its {@link #buffer}. */
  public int offset(long position) {
    if (position < firstEnd) {
      return (int) position;
    }
    return (int) (position & (position < chunksStart ? (1L << shift) - 1 : CHUNK_BYTES - 1));
  }

  public long getLong(long position) {
    return buffer(position).getLong(offset(position));
  }

  /** A number of one to eight bytes. It loads eight, so there must be that many. */
  public long getFixed(long position, int width) {
    return getLong(position) & (-1L >>> (Long.SIZE - width * Byte.SIZE));
  }

  /** Writes the bytes from {@code from} up to {@code to}. */
  public void writeTo(OutputStream out, long from, long to) throws IOException {
    byte[] chunk = new byte[(int) Math.min(COPY_BYTES, to - from)];
    for (long at = from; at < to; ) {
      ByteBuffer buffer = buffer(at);
      int size = (int) Math.min(Math.min(chunk.length, to - at), buffer.limit() - offset(at));
      buffer.get(offset(at), chunk, 0, size);
      out.write(chunk, 0, size);
      at += size;
    }
  }
}
