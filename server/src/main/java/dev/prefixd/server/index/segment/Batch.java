package dev.prefixd.server.index.segment;

import java.util.Arrays;

/**
 * Up to 64 ascending entry numbers that lists are asked about together. A {@code long} stands for
 * some of them, with a bit for each index. Not thread-safe.
 */
public final class Batch {
  /** So many marks fit the processor's first cache, and rule out 63 in 64 of the other numbers. */
  private static final int MARKS = 4096;

  private static final int[] NO_NUMBERS = {};

  private final int[] numbers = new int[Long.SIZE];
  private int size;

  /**
   * The low bits of each number pick a mark, which is set to {@link #stamp}. Marks are never
   * cleared: an old one that equals the stamp only costs a search.
   */
  private byte[] marks = new byte[0];

  private byte stamp;
  private boolean marked;
  private int[] read = NO_NUMBERS;

  public int size() {
    return size;
  }

  public int get(int index) {
    return numbers[index];
  }

  /** The bits of all its numbers, of which there must be one. */
  public long all() {
    return -1L >>> (Long.SIZE - size);
  }

  public void clear() {
    size = 0;
    marked = false;
  }

  public void add(int number) {
    numbers[size++] = number;
    marked = false;
  }

  /** Replaces its numbers with as many as it can take of a list, from the current one on. */
  public void fill(Postings list) {
    size = list.take(numbers, 0, Postings.END);
    marked = false;
  }

  /** The lowest of some of its numbers. */
  public int lowest(long some) {
    return numbers[Long.numberOfTrailingZeros(some)];
  }

  int highest(long some) {
    return numbers[Long.SIZE - 1 - Long.numberOfLeadingZeros(some)];
  }

  /** As {@link Postings#find}, but it reads every number of the list on the way. */
  long findByReading(SparsePostings list, long asked) {
    mark();
    int highest = highest(asked);
    long found = 0;
    while (list.advance(0) < highest) {
      for (int i = 0, count = list.take(read, 0, highest); i < count; i++) {
        if (marks[read[i] & (MARKS - 1)] == stamp) {
          int index = Arrays.binarySearch(numbers, 0, size, read[i]);
          found |= index < 0 ? 0 : 1L << index;
        }
      }
    }
    return (found & asked) | (list.advance(0) == highest ? Long.highestOneBit(asked) : 0);
  }

  private void mark() {
    if (marked) {
      return;
    }
    if (marks.length == 0) {
      marks = new byte[MARKS];
      read = new int[4 * Long.SIZE];
    }
    stamp++;
    for (int i = 0; i < size; i++) {
      marks[numbers[i] & (MARKS - 1)] = stamp;
    }
    marked = true;
  }
}
