package dev.prefixd.server.trie;

/**
 * Reads the numbers that may lie before a block of {@link PackedFormat}: one for each edge, all of
 * one width, the first edge's last. They are found from the block's position alone, so a reader
 * that has no use for them need not know whether they are there.
 */
final class EdgeNumbers {
  private EdgeNumbers() {}

  /** The bytes that any number below {@code limit} fits in. */
  static int width(long limit) {
    return (Long.SIZE + Byte.SIZE - 1 - Long.numberOfLeadingZeros((limit - 1) | 1)) / Byte.SIZE;
  }

  static long at(Bytes bytes, long block, int width, int place) {
    // Not through the block's own segment, which may begin after its numbers.
    return bytes.getFixed(block - (place + 1) * (long) width, width);
  }

  /** The last place whose number is at most {@code wanted}, of numbers that ascend from zero. */
  static int search(Bytes bytes, long block, int width, int edges, long wanted) {
    int place = 0;
    for (int left = edges; left > 1; ) {
      int half = left >>> 1;
      long beyond = (wanted - at(bytes, block, width, place + half)) >> (Long.SIZE - 1);
      place += half & ~(int) beyond;
      left -= half;
    }
    return place;
  }
}
