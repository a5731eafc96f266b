package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.byteAt;
import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;

/**
 * Applies a {@link Sieve} to a run of sibling edges. It is one of the {@link Shortcuts}.
 *
 * <p>A typo query spends most of its time on paths that lead nowhere. Followed one by one, each
 * step would wait for a cache miss and end in a mispredicted branch. So all the paths take one step
 * at a time together: their misses overlap, and a dead one is dropped by not being counted.
 */
final class Probes {
  private static final int MAX_PATHS = 64;

  /** A text has at most eight bytes. What lies beyond these of a label is left to the walk. */
  private static final int COMPARED_BYTES = 7;

  // The fields of a path: the block that it has reached, that block's leaves beside the number of
  // the edge that it began at, the text that is left to follow, and during a step what has been
  // read of the block.
  private static final int BLOCK = 0;
  private static final int LEAVES_AND_EDGE = 1;
  private static final int REST = 2;
  private static final int RECORD = 3;
  private static final int FIELDS = 4;

  private final long[] paths = new long[MAX_PATHS * FIELDS];
  private int used;

  private long passing;

  /** A bit for each record last sifted, the first lowest: set unless it leads to no wanted key. */
  long passing() {
    return passing;
  }

  /** Sifts some records of a block from one on, and returns the next; -1 if none is left. */
  int sift(Sieve sieve, Bytes bytes, long block, int from) {
    ByteBuffer in = bytes.buffer(block);
    int texts = sieve.texts();
    used = 0;
    passing = 0;
    int at = from;
    for (int edge = 0; at >= 0 && edge < Long.SIZE && hasRoom(texts); edge++) {
      long head = longAt(in, at);
      int labelEnd = Records.labelEnd(in, at, head);
      int wildcard = sieve.wildcard(Records.firstByte(in, at, head));
      int textAt = Records.labelAt(in, at, head) + wildcard;
      if (wildcard == Sieve.WANTED || textAt > labelEnd) {
        passing |= 1L << edge;
      } else {
        long label = longAt(in, textAt);
        long below = block - Records.offset(in, head, labelEnd);
        long leaves = Records.count(in, head, labelEnd);
        for (int i = 0; i < texts; i++) {
          follow(label, labelEnd - textAt, below, leaves, sieve.text(i), edge);
        }
      }
      at = Records.next(in, head, labelEnd);
    }
    while (used > 0) {
      step(bytes);
    }
    return at;
  }

  private boolean hasRoom(int morePaths) {
    return used + morePaths * FIELDS <= paths.length;
  }

  /** Takes every path one edge further. The survivors overwrite paths that have been read. */
  private void step(Bytes bytes) {
    long[] live = paths;
    int end = used;
    for (int i = 0; i < end; i += FIELDS) {
      // This loop is short, so that the processor has all its misses under way at once.
      long block = live[i + BLOCK];
      live[i + RECORD] = byteAt(bytes.buffer(block), bytes.offset(block));
    }
    int found = 0;
    for (int i = 0; i < end; i += FIELDS) {
      long block = live[i + BLOCK];
      long leavesAndEdge = live[i + LEAVES_AND_EDGE];
      long rest = live[i + REST];
      long leaves = leavesAndEdge >>> Byte.SIZE;
      int listed = leaves < Directory.MIN_LEAVES ? 0 : (int) live[i + RECORD];
      int at =
          Directory.recordOf(
              bytes.buffer(block), bytes.offset(block), listed, leaves, (int) rest & 0xFF);
      live[found + BLOCK] = block;
      live[found + LEAVES_AND_EDGE] = leavesAndEdge;
      live[found + REST] = rest;
      live[found + RECORD] = at;
      // The path is kept unless its record is negative.
      found += FIELDS & ~(at >> (Integer.SIZE - 1));
    }
    used = 0;
    for (int i = 0; i < found; i += FIELDS) {
      long block = live[i + BLOCK];
      ByteBuffer in = bytes.buffer(block);
      int at = (int) live[i + RECORD];
      long head = longAt(in, at);
      int labelAt = Records.labelAt(in, at, head);
      int labelEnd = Records.labelEnd(in, at, head);
      follow(
          longAt(in, labelAt),
          labelEnd - labelAt,
          block - Records.offset(in, head, labelEnd),
          Records.count(in, head, labelEnd),
          live[i + REST],
          (int) live[i + LEAVES_AND_EDGE] & 0xFF);
    }
  }

  /**
   * Compares the first bytes of a label with a text. The edge passes if the text ends in agreement,
   * and the path is kept if a branch's label does.
   */
  private void follow(long label, int length, long below, long leaves, long text, int edge) {
    int labelBits = Math.min(length, COMPARED_BYTES) * Byte.SIZE;
    long compared = ((1L << labelBits) - 1) & (-1L >>> Long.numberOfLeadingZeros(text));
    long agrees = 1 ^ isNotZero((label ^ text) & compared);
    long rest = length > COMPARED_BYTES ? 0 : text >>> labelBits;
    long goesOn = isNotZero(rest);
    passing |= (agrees & ~goesOn) << edge;
    paths[used + BLOCK] = below;
    paths[used + LEAVES_AND_EDGE] = leaves << Byte.SIZE | edge;
    paths[used + REST] = rest;
    used += FIELDS * (int) (agrees & goesOn & isNotZero(leaves - 1));
  }

  /** 1 or 0. */
  private static long isNotZero(long value) {
    return (value | -value) >>> (Long.SIZE - 1);
  }
}
