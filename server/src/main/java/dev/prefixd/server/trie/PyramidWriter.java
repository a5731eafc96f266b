package dev.prefixd.server.trie;

import java.io.IOException;

/** Writes a {@link RankPyramid}, a level at a time. */
final class PyramidWriter {
  /** The ranks of a level. */
  interface Ranks {
    void addTo(PyramidWriter level) throws IOException;
  }

  private final ByteSink out;

  /** Takes the lowest rank of each group. */
  private final ByteSink next;

  private int members;
  private int lowest = BestRanks.NONE;

  private PyramidWriter(ByteSink out, ByteSink next) {
    this.out = out;
    this.next = next;
  }

  /** The row must not be empty. */
  static void write(Ranks row, ByteSink out, Scratch scratch) throws IOException {
    Bytes above = writeLevel(row, out, scratch);
    while (above.length() > Integer.BYTES) {
      Bytes ranks = above;
      above = writeLevel(level -> level.addAll(ranks), out, scratch);
    }
  }

  private static Bytes writeLevel(Ranks ranks, ByteSink out, Scratch scratch) throws IOException {
    return scratch.keep(
        above -> {
          PyramidWriter level = new PyramidWriter(out, new ByteSink(above));
          ranks.addTo(level);
          while (level.members != 0) {
            level.add(BestRanks.NONE);
          }
          level.next.flush();
        });
  }

  void addAll(Bytes ranks) throws IOException {
    for (long at = 0; at < ranks.length(); at += Integer.BYTES) {
      add(ranks.getInt(at));
    }
  }

  void add(int rank) throws IOException {
    out.writeFixed(rank, Integer.BYTES);
    lowest = Math.min(lowest, rank);
    if (++members == RankPyramid.GROUP) {
      next.writeFixed(lowest, Integer.BYTES);
      members = 0;
      lowest = BestRanks.NONE;
    }
  }
}
