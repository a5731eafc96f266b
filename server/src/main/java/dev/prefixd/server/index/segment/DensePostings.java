package dev.prefixd.server.index.segment;

import java.nio.ByteBuffer;

/** A stored list with a bit for every entry. Whether it has a number takes one load to find out. */
final class DensePostings extends StoredPostings {
  private final ByteBuffer in;
  private final int at;
  private final int bound;
  private int current = -1;

  DensePostings(ByteBuffer in, int at, int size, int bound) {
    super(size);
    this.in = in;
    this.at = at;
    this.bound = bound;
  }

  @Override
  public StoredPostings fromStart() {
    return new DensePostings(in, at, size, bound);
  }

  @Override
  public int advance(int target) {
    if (current < target) {
      current = firstFrom(target);
    }
    return current;
  }

  @Override
  public int take(int[] numbers, int count, int limit) {
    int end = Math.min(limit, bound);
    int taken = count;
    int from = current;
    while (from < end && taken < numbers.length) {
      // The bits from here to the end of this long, or to the limit.
      int span = Math.min(Long.SIZE - from % Long.SIZE, end - from);
      long bits = (longOf(from) >>> from) & (-1L >>> (Long.SIZE - span));
      for (; bits != 0 && taken < numbers.length; bits &= bits - 1) {
        numbers[taken++] = from + Long.numberOfTrailingZeros(bits);
      }
      from += bits == 0 ? span : Long.numberOfTrailingZeros(bits);
    }
    current = firstFrom(from);
    return taken;
  }

  /** No branch depends on a load, so the processor has all the cache misses under way at once. */
  @Override
  public long find(Batch batch, long asked) {
    long found = 0;
    for (long rest = asked; rest != 0; rest &= rest - 1) {
      int index = Long.numberOfTrailingZeros(rest);
      int number = batch.get(index);
      found |= (in.get(at + (number >>> 3)) >>> (number & 7) & 1L) << index;
    }
    return found;
  }

  /** The bits of 64 entries, the first of which has a multiple of 64 as its number. */
  long bitsFrom(int number) {
    int left = bound - number;
    return left >= Long.SIZE ? longOf(number) : left <= 0 ? 0 : longOf(number) & ((1L << left) - 1);
  }

  private int firstFrom(int from) {
    for (long number = from; number < bound; number = (number | (Long.SIZE - 1)) + 1) {
      long bits = longOf((int) number) >>> number;
      if (bits != 0) {
        // The last long runs on into other data.
        long found = number + Long.numberOfTrailingZeros(bits);
        return found < bound ? (int) found : END;
      }
    }
    return END;
  }

  private long longOf(int number) {
    return in.getLong(at + (number >>> 6) * Long.BYTES);
  }
}
