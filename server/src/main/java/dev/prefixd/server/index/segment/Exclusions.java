package dev.prefixd.server.index.segment;

import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The entries of a segment that a search passes over, such as those that have been deleted.
 * Immutable: a change copies one page of the bits and shares the others.
 */
@SuppressWarnings("ReferenceEquality") // Pages are shared, and known by their identity.
public final class Exclusions {
  static final Exclusions NONE = new Exclusions(new long[0][], 0, 0);

  private static final int PAGE_SHIFT = 13;
  private static final int PAGE_WORDS = (1 << PAGE_SHIFT) / Long.SIZE;
  private static final long[] CLEAR = new long[PAGE_WORDS];
  private static final long[] FULL = LongStream.generate(() -> -1).limit(PAGE_WORDS).toArray();

  private final long[][] pages;
  private final int count;

  /** Writes go to the heaviest entries most, and this passes over all of those at once. */
  private final int firstIncluded;

  private Exclusions(long[][] pages, int count, int firstIncluded) {
    this.pages = pages;
    this.count = count;
    this.firstIncluded = firstIncluded;
  }

  public int count() {
    return count;
  }

  public boolean excludes(int number) {
    return (page(number >>> PAGE_SHIFT)[wordOf(number)] >>> number & 1) != 0;
  }

  /** Those of some entries of a batch that are not excluded. */
  public long keep(Batch batch, long asked) {
    long kept = asked;
    for (long rest = count == 0 ? 0 : asked; rest != 0; rest &= rest - 1) {
      kept &= excludes(batch.lowest(rest)) ? ~Long.lowestOneBit(rest) : -1;
    }
    return kept;
  }

  /** The first number from this one on that is not excluded. It may be past the segment's end. */
  public int nextIncluded(int from) {
    int number = Math.max(from, firstIncluded);
    while (true) {
      long[] page = page(number >>> PAGE_SHIFT);
      long included = ~page[wordOf(number)] >>> number;
      if (included != 0) {
        return number + Long.numberOfTrailingZeros(included);
      }
      number = (number | ((page == FULL ? 1 << PAGE_SHIFT : Long.SIZE) - 1)) + 1;
    }
  }

  /**
   * Excludes those of some entries that are included, and includes the others.
   *
   * @param numbers distinct, and each below {@code size}
   */
  Exclusions flip(IntStream numbers, int size) {
    long[][] next = Arrays.copyOf(pages, (size >>> PAGE_SHIFT) + 1);
    Arrays.fill(next, pages.length, next.length, CLEAR);
    int total = count;
    int first = firstIncluded;
    for (PrimitiveIterator.OfInt rest = numbers.iterator(); rest.hasNext(); ) {
      int number = rest.nextInt();
      int index = number >>> PAGE_SHIFT;
      boolean shared = next[index] == page(index) || next[index] == FULL;
      long[] page = shared ? next[index].clone() : next[index];
      page[wordOf(number)] ^= 1L << number;
      next[index] = page[wordOf(number)] == -1 && Arrays.equals(page, FULL) ? FULL : page;
      total += excludes(number) ? -1 : 1;
      first = Math.min(first, number);
    }
    return new Exclusions(next, total, new Exclusions(next, total, first).nextIncluded(0));
  }

  /** The entries that just one of the two excludes, ascending. */
  IntStream differences(Exclusions other) {
    IntStream.Builder numbers = IntStream.builder();
    for (int index = 0; index < Math.max(pages.length, other.pages.length); index++) {
      for (int word = 0; word < PAGE_WORDS; word++) {
        int first = (index << PAGE_SHIFT) + word * Long.SIZE;
        // Each step clears the lowest bit that is set.
        for (long bits = page(index)[word] ^ other.page(index)[word]; bits != 0; bits &= bits - 1) {
          numbers.add(first + Long.numberOfTrailingZeros(bits));
        }
      }
    }
    return numbers.build();
  }

  private long[] page(int index) {
    return index < pages.length ? pages[index] : CLEAR;
  }

  private static int wordOf(int number) {
    return number / Long.SIZE % PAGE_WORDS;
  }
}
