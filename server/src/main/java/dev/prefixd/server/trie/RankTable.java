package dev.prefixd.server.trie;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Ranks the leaves under prefixes of a packed trie, and of its pointers, without walking either.
 *
 * <p>A best-first walk cannot know its next step until the last has been read, so it waits for one
 * cache miss after another. Here the keys under a prefix are a range of a {@link RankPyramid},
 * which gives the best ranks of several ranges at once, and the {@link LeafAddresses} of those
 * ranks are then read together. The table holds only numbers, and the paths that keys share.
 *
 * <p>A leaf's <em>rank</em> is the number of leaves that outrank it. The pyramid's positions are
 * the trie's leaves in key order, and then the pointers in key order with their targets' ranks.
 */
public final class RankTable {
  /** The width of half an address. It also lets a reader load eight bytes from anywhere before. */
  static final int FOOTER_BYTES = Long.BYTES;

  private static final long MAX_POSITIONS = Integer.MAX_VALUE - 2L * RankPyramid.GROUP;

  private final Bytes bytes;
  private final long entryCount;
  private final RangeFinder entries;
  private final RangeFinder pointers;
  private final LeafAddresses addresses;
  private final RankPyramid pyramid;

  private RankTable(
      Bytes bytes,
      long entryCount,
      RangeFinder entries,
      RangeFinder pointers,
      LeafAddresses addresses,
      RankPyramid pyramid) {
    this.bytes = bytes;
    this.entryCount = entryCount;
    this.entries = entries;
    this.pointers = pointers;
    this.addresses = addresses;
    this.pyramid = pyramid;
  }

  /** Whether a table can number the leaves of these tries. */
  static boolean fits(PackedTrie entries, PackedTrie pointers) {
    return entries.count() + pointers.count() <= MAX_POSITIONS;
  }

  /**
   * Opens the table between two positions: contexts, addresses by rank, the pyramid and a footer.
   * The trie of {@code entries} starts at position 0.
   *
   * @param usualScope what most prefixes of pointers will start with; it affects speed alone
   */
  public static RankTable open(
      Bytes bytes, long start, long end, PackedTrie entries, PackedTrie pointers, byte[] usualScope)
      throws IOException {
    long width = end - start < FOOTER_BYTES ? 0 : bytes.getLong(end - FOOTER_BYTES);
    if (width < 1 || width > Long.BYTES || !fits(entries, pointers)) {
      throw new IOException("the footer of a rank table is damaged");
    }
    int positions = (int) (entries.count() + pointers.count());
    long pyramidAt = end - FOOTER_BYTES - RankPyramid.bytes(positions);
    long addressesAt = pyramidAt - entries.count() * 2 * width;
    if (addressesAt <= start) {
      throw new IOException("a rank table cannot lie from byte " + start + " to " + end);
    }
    return new RankTable(
        bytes,
        entries.count(),
        entries.newRangeFinder(Leaf.NO_VALUE),
        pointers.newRangeFinder(usualScope),
        new LeafAddresses(bytes, start, addressesAt, (int) width),
        new RankPyramid(pyramidAt, positions));
  }

  public Matches newMatches() {
    return new Matches();
  }

  /** The leaves under some prefixes, none of which holds {@link Trie#END}. Not thread-safe. */
  public final class Matches {
    private final PrefixRange found = new PrefixRange();
    private int[] ranges = new int[4];
    private int ends;

    private Matches() {}

    /** Adds the entries whose keys start with a prefix. */
    public void addEntries(byte[] prefix) {
      if (entries.find(prefix, found)) {
        addRange(found.from, found.count);
      }
    }

    /** Adds the targets of the pointers whose keys start with a prefix; false if there are none. */
    public boolean addPointers(byte[] prefix) {
      boolean any = pointers.find(prefix, found);
      if (any) {
        addRange(entryCount + found.from, found.count);
      }
      return any;
    }

    private void addRange(long from, long count) {
      if (ends == ranges.length) {
        ranges = Arrays.copyOf(ranges, 2 * ends);
      }
      ranges[ends++] = (int) from;
      ranges[ends++] = (int) (from + count);
    }

    /**
     * So many of the best, or all if there are fewer: in rank order, and each once. The work grows
     * with the square of {@code leaves}, and with the pointers that each of the best has here.
     *
     * @param steps is told of that work, in visits to a node, and may throw to stop it
     */
    public Leaf[] best(int leaves, IntConsumer steps) {
      BestRanks best = new BestRanks(leaves);
      new PyramidSearch(bytes, best, steps).run(pyramid, ranges, ends);
      steps.accept(best.size());
      return addresses.read(best);
    }
  }
}
