package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.RankPyramid.GROUP;
import static dev.prefixd.server.trie.RankPyramid.GROUP_BITS;
import static dev.prefixd.server.trie.RankPyramid.GROUP_BYTES;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Finds the lowest ranks in some ranges of a {@link RankPyramid}'s row.
 *
 * <p>A place on an upper level that lies wholly over a range holds one of the range's own ranks, so
 * it tightens the bound before anything below it is read. The search goes down a level at a time,
 * under the places that are still within the bound, and fetches all their groups at once.
 */
final class PyramidSearch {
  private static final long HIGH_BITS = 0x8000_0000_8000_0000L;
  private static final int ALL_MEMBERS = -1;
  private static final int NO_RANK = -1;

  private final Bytes bytes;
  private final BestRanks best;
  private final IntConsumer steps;

  /** The places to look under, each in the low half of a long whose high half is its rank. */
  private long[] places = new long[4 * GROUP];

  private int count;
  private int level;
  private long levelAt;

  /** On this level. */
  private int groupsRead;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  PyramidSearch(Bytes bytes, BestRanks best, IntConsumer steps) {
    this.bytes = bytes;
    this.best = best;
    this.steps = steps;
  }

  /** Offers all that may be among the best. {@code ranges[0, ends)} has each one's from and to. */
  void run(RankPyramid pyramid, int[] ranges, int ends) {
    int widest = 0;
    for (int i = 0; i < ends; i += 2) {
      widest = Math.max(widest, ranges[i + 1] - ranges[i]);
    }
    // The highest level on which the widest range spans a group; above it there is little to prune.
    int top = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(widest / GROUP | 1)) / GROUP_BITS;
    for (level = top; level >= 0; level--) {
      levelAt = pyramid.levelAt(level);
      lookUnderPlaces();
      for (int i = 0; i < ends; i += 2) {
        offerRest(ranges[i], ranges[i + 1], level == top);
      }
      steps.accept(groupsRead);
      groupsRead = 0;
    }
  }

  /** Replaces the places of the level above with those of this level that lie under them. */
  private void lookUnderPlaces() {
    int bound = best.bound();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      long place = places[i];
      places[kept] = place;
      kept += 1 + ((bound - rankOf(place)) >> (Integer.SIZE - 1));
    }
    int sum = 0;
    for (int i = 0; i < kept; i++) {
      long group = groupAt((int) places[i]);
      sum += bytes.getInt(group) + bytes.getInt(group + GROUP_BYTES - Integer.BYTES);
    }
    touched = sum;
    count = kept;
    for (int i = 0; i < kept; i++) {
      if (rankOf(places[i]) <= best.bound()) {
        offerGroup((int) places[i], ALL_MEMBERS, rankOf(places[i]));
      }
    }
    count -= kept;
    System.arraycopy(places, kept, places, 0, count);
  }

  /** Offers the places that lie wholly over a range, and under no searched place that does. */
  private void offerRest(int from, int to, boolean top) {
    int shift = level * GROUP_BITS;
    int first = (int) ((from + (1L << shift) - 1) >>> shift);
    int end = to >>> shift;
    int firstCovered = (first + GROUP - 1) & -GROUP;
    int endCovered = end & -GROUP;
    if (top || firstCovered >= endCovered) {
      offerPlaces(first, end);
    } else {
      offerPlaces(first, firstCovered);
      offerPlaces(endCovered, end);
    }
  }

  private void offerPlaces(int from, int to) {
    for (int at = from; at < to; at = (at | (GROUP - 1)) + 1) {
      int members = (1 << Math.min(to - (at & -GROUP), GROUP)) - (1 << (at & (GROUP - 1)));
      offerGroup(at >>> GROUP_BITS, members, NO_RANK);
    }
  }

  /** Offers the members of a group that have a bit set, of which one rank may have been offered. */
  private void offerGroup(int group, int members, int offered) {
    groupsRead++;
    long position = groupAt(group);
    ByteBuffer in = bytes.segment(position);
    int at = bytes.offset(position);
    if (count + GROUP > places.length) {
      places = Arrays.copyOf(places, 2 * places.length);
    }
    for (int left = members & atMost(in, at, best.bound()); left != 0; left &= left - 1) {
      int member = Integer.numberOfTrailingZeros(left);
      int rank = in.getInt(at + member * Integer.BYTES);
      if (rank != offered) {
        best.offer(rank);
      }
      if (level > 0) {
        places[count++] = (long) rank << Integer.SIZE | (group << GROUP_BITS | member);
      }
    }
  }

  /** A bit for each member of a group that is at most {@code bound}. It compares two at a time. */
  private static int atMost(ByteBuffer in, int at, int bound) {
    long bounds = (long) bound << Integer.SIZE | bound | HIGH_BITS;
    long bits = 0;
    for (int pair = 0; pair < GROUP / 2; pair++) {
      bits = bits >>> 2 | ((bounds - in.getLong(at + pair * Long.BYTES)) & HIGH_BITS);
    }
    // The even members' bits end the low half, and the odd members' the high half.
    bits >>>= Integer.SIZE + 1 - GROUP;
    return (int) (bits | bits >>> (Integer.SIZE - 1));
  }

  private long groupAt(int group) {
    return levelAt + (long) group * GROUP_BYTES;
  }

  private static int rankOf(long place) {
    return (int) (place >>> Integer.SIZE);
  }
}
