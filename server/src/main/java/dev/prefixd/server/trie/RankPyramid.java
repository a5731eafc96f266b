package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * A long row of ranks, with what it takes to find the lowest of a range without reading it all.
 *
 * <p>The row is level 0. Each further level holds the lowest rank of each <em>group</em> of the one
 * below, until a level is one group. A rank is four little-endian bytes, and a level is padded to
 * whole groups with {@link BestRanks#NONE}.
 */
final class RankPyramid {
  static final int GROUP_BITS = 3;
  static final int GROUP = 1 << GROUP_BITS;
  static final int GROUP_BYTES = GROUP * Integer.BYTES;

  private final long[] levels;

  RankPyramid(long start, int ranks) {
    long[] starts = new long[Integer.SIZE];
    int top = 0;
    starts[0] = start;
    for (int groups = groups(ranks); groups > 1; groups = groups(groups), top++) {
      starts[top + 1] = starts[top] + (long) groups * GROUP_BYTES;
    }
    levels = Arrays.copyOf(starts, top + 1);
  }

  /** The size of the pyramid over so many ranks. */
  static long bytes(int ranks) {
    long[] levels = new RankPyramid(0, ranks).levels;
    return levels[levels.length - 1] + GROUP_BYTES;
  }

  long levelAt(int level) {
    return levels[level];
  }

  private static int groups(int ranks) {
    return (ranks + GROUP - 1) >>> GROUP_BITS;
  }
}
