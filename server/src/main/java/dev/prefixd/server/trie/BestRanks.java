package dev.prefixd.server.trie;

import java.util.Arrays;

/** The lowest few of the ranks offered, each once. */
final class BestRanks {
  /** Above every rank. */
  static final int NONE = Integer.MAX_VALUE;

  /** Ascending, and then a spare place for the one that an offer pushes out. */
  private final int[] ranks;

  private int size;

  BestRanks(int capacity) {
    ranks = new int[capacity + 1];
    Arrays.fill(ranks, NONE);
  }

  /** No higher rank can be among the lowest. */
  int bound() {
    return ranks[ranks.length - 2];
  }

  void offer(int rank) {
    int[] sorted = ranks;
    int place = size;
    for (; place > 0 && sorted[place - 1] > rank; place--) {
      sorted[place] = sorted[place - 1];
    }
    if (place > 0 && sorted[place - 1] == rank) {
      // Repeats are rare, so it is cheaper to close the gap again than to look first.
      System.arraycopy(sorted, place + 1, sorted, place, size - place);
      sorted[size] = NONE;
    } else {
      sorted[place] = rank;
      size = Math.min(size + 1, sorted.length - 1);
    }
  }

  int get(int place) {
    return ranks[place];
  }

  int size() {
    return size;
  }
}
