package dev.prefixd.server.index.words;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The entries of a segment that have since been replaced or deleted. Immutable: a change copies one
 * page of the bits and shares the others.
 */
final class Deletions {
  static final Deletions NONE = new Deletions(new long[0][], 0, 0);

  private static final int PAGE_SHIFT = 13;
  private static final int PAGE_WORDS = (1 << PAGE_SHIFT) / Long.SIZE;
  private static final long[] CLEAR = new long[PAGE_WORDS];

  private final long[][] pages;
  private final int count;

  /** Writes go to the heaviest entries most, and this passes over all of those at once. */
  private final int firstLive;

  private Deletions(long[][] pages, int count, int firstLive) {
    this.pages = pages;
    this.count = count;
    this.firstLive = firstLive;
  }

  int count() {
    return count;
  }

  boolean isLive(int number) {
    int page = number >>> PAGE_SHIFT;
    return page >= pages.length
        || (pages[page][(number / Long.SIZE) % PAGE_WORDS] >>> number & 1) == 0;
  }

  /** The first number from this one on that is not deleted. It may be past the segment's end. */
  int nextLive(int from) {
    int number = Math.max(from, firstLive);
    while (number >>> PAGE_SHIFT < pages.length) {
      long live = ~pages[number >>> PAGE_SHIFT][(number / Long.SIZE) % PAGE_WORDS] >>> number;
      if (live != 0) {
        return number + Long.numberOfTrailingZeros(live);
      }
      number = (number | (Long.SIZE - 1)) + 1;
    }
    return number;
  }

  /** These deletions, and those of some live entries. */
  @SuppressWarnings("ReferenceEquality") // A page that is still shared must be copied first.
  Deletions with(List<Integer> numbers) {
    int needed = (Collections.max(numbers) >>> PAGE_SHIFT) + 1;
    long[][] next = Arrays.copyOf(pages, Math.max(pages.length, needed));
    Arrays.fill(next, pages.length, next.length, CLEAR);
    for (int number : numbers) {
      int page = number >>> PAGE_SHIFT;
      if (next[page] == (page < pages.length ? pages[page] : CLEAR)) {
        next[page] = next[page].clone();
      }
      next[page][(number / Long.SIZE) % PAGE_WORDS] |= 1L << number;
    }
    int total = count + numbers.size();
    return new Deletions(next, total, new Deletions(next, total, firstLive).nextLive(0));
  }
}
