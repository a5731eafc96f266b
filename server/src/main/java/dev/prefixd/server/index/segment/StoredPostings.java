package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.ByteSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A list in a segment. Its code follows from its size, and from the bound on its numbers. */
public abstract sealed class StoredPostings implements Postings
    permits DensePostings, SparsePostings {
  /**
   * A list with one entry in so many is a bitmap. At that density it takes four times the space of
   * the sparse code, but only the commonest words and prefixes reach it.
   */
  private static final int DENSE_ONE_IN = 32;

  final int size;

  StoredPostings(int size) {
    this.size = size;
  }

  /** How many numbers it has in all. */
  public final int size() {
    return size;
  }

  /** Another reader of the same list. */
  public abstract StoredPostings fromStart();

  /** Whether one load tells if it has a number. */
  public final boolean isBitmap() {
    return this instanceof DensePostings;
  }

  /** Reads so many numbers, all below {@code bound}. */
  static StoredPostings open(ByteBuffer in, int at, int size, int bound) {
    return isDense(size, bound)
        ? new DensePostings(in, at, size, bound)
        : new SparsePostings(in, at, size, bound);
  }

  static int bytes(int size, int bound) {
    return isDense(size, bound) ? bytesFor(bound) : SparsePostings.codeBytes(size, bound);
  }

  static void write(int[] numbers, int bound, ByteSink out) throws IOException {
    int bytes = bytes(numbers.length, bound);
    ByteBuffer code = ByteBuffer.allocate(bytes + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    if (isDense(numbers.length, bound)) {
      for (int number : numbers) {
        setBits(code, number, 1);
      }
    } else {
      SparsePostings.encode(numbers, bound, code);
    }
    out.write(code.array(), 0, bytes);
  }

  static void setBits(ByteBuffer code, long bit, long bits) {
    int at = (int) (bit >>> 3);
    code.putLong(at, code.getLong(at) | bits << (bit & 7));
  }

  static int bytesFor(long bits) {
    return (int) ((bits + Byte.SIZE - 1) / Byte.SIZE);
  }

  /** Whether a list of this size is a bitmap. */
  public static boolean isDense(long size, int bound) {
    return size * DENSE_ONE_IN >= bound;
  }
}
