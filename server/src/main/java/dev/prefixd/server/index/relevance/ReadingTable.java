package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.scan.TokenSet;
import java.util.Arrays;
import java.util.List;

/** Says which readings find a token. Most tokens of a row have none, and one load tells that. */
final class ReadingTable {
  static final int NONE = -1;

  private static final int FILTER_BITS = 12;

  /** How many longs a set of readings takes. */
  final int width;

  /** A bit for each stretch of tokens, set if a reading finds any of them. */
  private final long[] filter = new long[(1 << FILTER_BITS) / Long.SIZE];

  private final int shift;

  /** Where the readings change, ascending. */
  private final int[] bounds;

  /** The readings of the tokens from each bound on. */
  private final long[] readings;

  ReadingTable(List<SegmentReadings.Present> present, long tokens) {
    width = (present.size() + Long.SIZE - 1) / Long.SIZE;
    shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(tokens) - FILTER_BITS);
    bounds = boundsOf(present);
    readings = new long[bounds.length * width];
    for (int reading = 0; reading < present.size(); reading++) {
      TokenSet set = present.get(reading).tokens();
      for (int range = 0; range < set.ranges(); range++) {
        for (int at = Arrays.binarySearch(bounds, set.first(range));
            bounds[at] <= set.last(range);
            at++) {
          readings[at * width + reading / Long.SIZE] |= 1L << reading;
        }
        for (int bit = set.first(range) >>> shift; bit <= set.last(range) >>> shift; bit++) {
          filter[bit / Long.SIZE] |= 1L << bit;
        }
      }
    }
  }

  /** Where the token's readings start, for {@link #readingsAt}; or {@link #NONE}. */
  int find(int token) {
    int bit = token >>> shift;
    if ((filter[bit >>> 6] >>> bit & 1) == 0) {
      return NONE;
    }
    int found = Arrays.binarySearch(bounds, token);
    return found == -1 ? NONE : (found >= 0 ? found : ~found - 1) * width;
  }

  /** A bit for each of 64 readings. */
  long readingsAt(int place) {
    return readings[place];
  }

  private static int[] boundsOf(List<SegmentReadings.Present> present) {
    int size = 0;
    for (SegmentReadings.Present one : present) {
      size += 2 * one.tokens().ranges();
    }
    int[] all = new int[size];
    for (SegmentReadings.Present one : present) {
      for (int range = 0; range < one.tokens().ranges(); range++) {
        all[--size] = one.tokens().first(range);
        all[--size] = one.tokens().last(range) + 1;
      }
    }
    Arrays.sort(all);
    for (int bound : all) {
      if (size == 0 || all[size - 1] != bound) {
        all[size++] = bound;
      }
    }
    return Arrays.copyOf(all, size);
  }
}
