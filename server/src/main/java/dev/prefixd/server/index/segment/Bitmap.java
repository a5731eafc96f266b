package dev.prefixd.server.index.segment;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The union of any number of lists, in a bit for each entry of their segment. */
public final class Bitmap {
  private final ByteBuffer bits;
  private final int bound;
  private long added;

  public Bitmap(int bound) {
    this.bound = bound;
    bits =
        ByteBuffer.allocate(StoredPostings.bytesFor(bound) + Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
  }

  public void add(StoredPostings list) {
    for (int number = list.advance(0); number != Postings.END; number = list.advance(number + 1)) {
      StoredPostings.setBits(bits, number, 1);
    }
    added += list.size();
  }

  /** A new reader. */
  public StoredPostings open() {
    return new DensePostings(bits, 0, (int) Math.min(added, bound), bound);
  }
}
