package dev.prefixd.server.index.segment;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A set of entries that a query works out from lists, in a bit for each entry of their segment. */
public final class Bitmap {
  private final ByteBuffer bits;
  private final int bound;

  public Bitmap(int bound) {
    this.bound = bound;
    bits = ByteBuffer.allocate((bound / Long.SIZE + 1) * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Adds the entries of a list that has not been read. */
  public void add(StoredPostings list) {
    if (list instanceof DensePostings dense) {
      for (int at = 0; at < bits.capacity(); at += Long.BYTES) {
        bits.putLong(at, bits.getLong(at) | dense.bitsFrom(at * Byte.SIZE));
      }
      return;
    }
    int[] batch = new int[Math.min(list.size(), Long.SIZE)];
    while (list.advance(0) != Postings.END) {
      for (int i = 0, count = list.take(batch, 0, Postings.END); i < count; i++) {
        int at = batch[i] >>> 3;
        bits.put(at, (byte) (bits.get(at) | 1 << (batch[i] & 7)));
      }
    }
  }

  /** Keeps only the entries that another has, or only those that it lacks. */
  public void keep(Bitmap other, boolean having) {
    long flip = having ? 0 : -1;
    for (int at = 0; at < bits.capacity(); at += Long.BYTES) {
      bits.putLong(at, bits.getLong(at) & (other.bits.getLong(at) ^ flip));
    }
  }

  /** Takes over the entries of another, and notes in a third those that it had already. */
  public void moveFrom(Bitmap other, Bitmap twice) {
    for (int at = 0; at < bits.capacity(); at += Long.BYTES) {
      long moved = other.bits.getLong(at);
      twice.bits.putLong(at, twice.bits.getLong(at) | (bits.getLong(at) & moved));
      bits.putLong(at, bits.getLong(at) | moved);
      other.bits.putLong(at, 0);
    }
  }

  /** A new reader. It counts the entries. */
  public StoredPostings open() {
    int size = 0;
    for (int at = 0; at < bits.capacity(); at += Long.BYTES) {
      size += Long.bitCount(bits.getLong(at));
    }
    return new DensePostings(bits, 0, size, bound);
  }
}
