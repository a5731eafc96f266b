package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.NO_DIRECTORY;

import java.nio.ByteBuffer;

/** The ordinals of the leaves of a packed trie whose keys start with a prefix. Reused. */
final class PrefixRange {
  private static final int LINE = 64;

  /** A block whose path has {@code depth} bytes, with the range of its leaves. */
  record Start(long block, int depth, long from, long count) {}

  /** The ordinal of the first. */
  long from;

  long count;
  private long endBlock;
  private int endDepth;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  /** Goes down from a block on the prefix's path; false if no key has the prefix. */
  boolean find(Bytes bytes, int targetWidth, Start origin, byte[] prefix) {
    from = origin.from;
    count = origin.count;
    long block = origin.block;
    int depth = origin.depth;
    while (count > 0 && depth < prefix.length) {
      ByteBuffer in = bytes.segment(block);
      int start = bytes.offset(block);
      int wanted = prefix[depth] & 0xFF;
      touchAround(in, start);
      int listed = Directory.listed(in, start, count);
      int at;
      if (listed == NO_DIRECTORY) {
        at = scanTo(wanted, in, Directory.recordsAt(start, listed, count));
        if (at < 0) {
          return false;
        }
      } else {
        int place = Directory.find(in, start, listed, wanted);
        if (place >= listed) {
          return false;
        }
        long beforeTargets = block - (long) listed * targetWidth;
        from += EdgeNumbers.at(bytes, beforeTargets, EdgeNumbers.width(count), place);
        at = Directory.recordAt(in, start, listed, place);
      }
      long head = in.getLong(at);
      depth = follow(in, at, head, prefix, depth);
      count = Records.count(in, at, head);
      if (depth < 0 || (count == 1 && depth < prefix.length)) {
        return false;
      }
      block -= Records.offset(in, at, head);
    }
    endBlock = block;
    endDepth = depth;
    return count > 0;
  }

  /** The block that has just the leaves found, which must be several. */
  Start below() {
    return new Start(endBlock, endDepth, from, count);
  }

  /** Starts to fetch a block's numbers and records, which would each wait for its directory. */
  private void touchAround(ByteBuffer in, int start) {
    int last = in.limit() - 1;
    touched +=
        in.get(Math.max(start - LINE / 2, 0))
            + in.get(Math.min(start + LINE, last))
            + in.get(Math.min(start + 2 * LINE, last));
  }

  /** The first record whose first byte is at least the wanted one; negative if there is none. */
  private int scanTo(int wanted, ByteBuffer in, int first) {
    int at = first;
    while (at >= 0) {
      long head = in.getLong(at);
      if (Records.firstByte(in, at, head) >= wanted) {
        break;
      }
      from += Records.count(in, at, head);
      at = Records.next(in, at, head);
    }
    return at;
  }

  /** The depth at the end of a record's label; -1 if the label departs from the prefix. */
  private static int follow(ByteBuffer in, int at, long head, byte[] prefix, int depth) {
    boolean isLong = Records.isLong(head);
    int length = isLong ? (int) Records.varint(in, at + 1) : Records.labelLength(head);
    int labelAt = isLong ? Records.skipVarint(in, at + 1) : at + 1;
    int shared = Math.min(length, prefix.length - depth);
    for (int i = 0; i < shared; i++) {
      if (in.get(labelAt + i) != prefix[depth + i]) {
        return -1;
      }
    }
    return depth + length;
  }
}
