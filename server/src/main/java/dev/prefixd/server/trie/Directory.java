package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_BYTES_PER_EDGE;
import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_COUNT;

import java.nio.ByteBuffer;

/**
 * Reads the directory of the block that starts at {@code start} and lists so many edges. An edge's
 * <em>place</em> is its number in byte order.
 */
final class Directory {
  static final long HIGH_BITS = 0x8080_8080_8080_8080L;
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;

  private Directory() {}

  /** How many edges a block with so many leaves lists; 0 if it has no directory. */
  static int listed(ByteBuffer in, int start, long leaves) {
    return leaves < DIRECTORY_COUNT ? 0 : in.get(start) & 0xFF;
  }

  /** Where the block's first record is. */
  static int recordsAt(int start, int listed, long leaves) {
    return leaves < DIRECTORY_COUNT ? start : start + 1 + listed * DIRECTORY_BYTES_PER_EDGE;
  }

  static int firstByte(ByteBuffer in, int start, int place) {
    return in.get(start + 1 + place) & 0xFF;
  }

  /**
   * The first place from {@code from} on whose first byte is at least {@code least}; {@code listed}
   * or more if there is none. It compares eight bytes at a time.
   */
  static int search(ByteBuffer in, int start, int listed, int from, int least) {
    long wanted = least * LOW_BITS;
    int place = from;
    for (; place < listed; place += Long.BYTES) {
      long found = in.getLong(start + 1 + place);
      long byLowBits = (found | HIGH_BITS) - (wanted & ~HIGH_BITS);
      long atLeast = ((found & ~wanted) | (~(found ^ wanted) & byLowBits)) & HIGH_BITS;
      if (atLeast != 0) {
        return place + (Long.numberOfTrailingZeros(atLeast) >>> 3);
      }
    }
    return place;
  }

  /**
   * The place that has this first byte; any other, or one past the last, if there is none. Among
   * the first 32 it needs no branch. The footer keeps those reads inside the trie.
   */
  static int find(ByteBuffer in, int start, int listed, int firstByte) {
    if (listed > 4 * Long.BYTES) {
      return search(in, start, listed, 0, firstByte);
    }
    long wanted = firstByte * LOW_BITS;
    int place = 0;
    for (int word = 3; word >= 0; word--) {
      long differences = in.getLong(start + 1 + word * Long.BYTES) ^ wanted;
      long equal = (differences - LOW_BITS) & ~differences & HIGH_BITS;
      int inWord = Long.numberOfTrailingZeros(equal) >>> 3;
      place = inWord + (place & -(inWord >>> 3));
    }
    return place;
  }

  static int placeOfRank(ByteBuffer in, int start, int listed, int rank) {
    return in.get(start + 1 + listed + rank) & 0xFF;
  }

  static int recordAt(ByteBuffer in, int start, int listed, int place) {
    int recordsAt = start + 1 + listed * DIRECTORY_BYTES_PER_EDGE;
    return recordsAt + in.getChar(recordsAt - (listed - place) * Character.BYTES);
  }
}
