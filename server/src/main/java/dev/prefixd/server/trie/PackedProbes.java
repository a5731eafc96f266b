package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_COUNT;
import static dev.prefixd.server.trie.PackedFormat.LABEL_MASK;
import static dev.prefixd.server.trie.PackedFormat.kind;
import static dev.prefixd.server.trie.PackedFormat.tailBytes;

import java.nio.ByteBuffer;

/**
 * Applies a {@link Sieve} to a run of sibling edges of a packed trie.
 *
 * <p>A typo query spends most of its time on paths that lead nowhere. Followed one by one, each
 * step would wait for a cache miss and end in a mispredicted branch. So all the paths take one step
 * at a time together: their misses overlap, and a dead one is dropped by not being counted.
 */
final class PackedProbes {
  private static final int MAX_PATHS = 64;

  /** A record's head holds this much of any label. What lies beyond is left to the walk. */
  private static final int LABEL_BYTES = 6;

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

  /** A bit for each edge that may lead to a wanted key. */
  private long passing;

  /**
   * Sifts the records of a block from one on. Returns a bit for each, the first lowest, that is set
   * unless it leads to no wanted key; and above those one more set bit, which marks their end.
   */
  long sift(Sieve sieve, Bytes bytes, long block, int from) {
    ByteBuffer in = bytes.segment(block);
    int texts = sieve.texts();
    used = 0;
    passing = 0;
    int edge = 0;
    for (int at = from; at >= 0 && edge < Long.SIZE - 1 && hasRoom(texts); edge++) {
      long head = in.getLong(at);
      int wildcard = sieve.wildcard(Records.firstByte(in, at, head));
      if (wildcard == Sieve.WANTED || wildcard > Records.labelLength(head)) {
        passing |= 1L << edge;
      } else {
        for (int i = 0; i < texts; i++) {
          follow(in, block, at, wildcard, sieve.text(i), edge);
        }
      }
      at = Records.next(in, at, head);
    }
    while (used > 0) {
      step(bytes);
    }
    return passing | 1L << edge;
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
      live[i + RECORD] = bytes.segment(block).get(bytes.offset(block));
    }
    int found = 0;
    for (int i = 0; i < end; i += FIELDS) {
      long block = live[i + BLOCK];
      long leavesAndEdge = live[i + LEAVES_AND_EDGE];
      long rest = live[i + REST];
      long leaves = leavesAndEdge >>> Byte.SIZE;
      int listed = leaves < DIRECTORY_COUNT ? 0 : (int) live[i + RECORD] & 0xFF;
      int at = find(bytes.segment(block), bytes.offset(block), listed, leaves, (int) rest & 0xFF);
      live[found + BLOCK] = block;
      live[found + LEAVES_AND_EDGE] = leavesAndEdge;
      live[found + REST] = rest;
      live[found + RECORD] = at;
      found += FIELDS & ~(at >> (Integer.SIZE - 1));
    }
    used = 0;
    for (int i = 0; i < found; i += FIELDS) {
      long block = live[i + BLOCK];
      int edge = (int) live[i + LEAVES_AND_EDGE] & 0xFF;
      follow(bytes.segment(block), block, (int) live[i + RECORD], 0, live[i + REST], edge);
    }
  }

  /** Compares a label, from {@code skipped} on, with a text; and keeps the path if it goes on. */
  private void follow(ByteBuffer in, long block, int at, int skipped, long text, int edge) {
    long head = in.getLong(at);
    int size = Records.commonSize(head);
    if (size < 0 || Records.isLong(head)) {
      passing |= mayAgree(head, skipped, text) ? 1L << edge : 0;
      return;
    }
    int labelBits = (((int) head & LABEL_MASK) - skipped) * Byte.SIZE;
    long agrees = agreement(head >>> ((1 + skipped) * Byte.SIZE), labelBits, text);
    long rest = text >>> labelBits;
    long goesOn = isNotZero(rest);
    passing |= (agrees & ~goesOn) << edge;

    int kind = kind((int) head);
    long tail = in.getLong(at + size - tailBytes(kind));
    paths[used + BLOCK] = block - Records.offsetOf(kind, tail);
    paths[used + LEAVES_AND_EDGE] = Records.countOf(kind, tail) << Byte.SIZE | edge;
    paths[used + REST] = rest;
    used += FIELDS * (int) (agrees & goesOn & ~Records.isLeaf(kind));
  }

  /** Judges a general record, or one with a long label, by as much of the label as its head has. */
  private static boolean mayAgree(long head, int skipped, long text) {
    int labelBits = (Math.min(Records.labelLength(head), LABEL_BYTES) - skipped) * Byte.SIZE;
    long label = head >>> ((Records.labelAt(head) + skipped) * Byte.SIZE);
    return Records.labelLength(head) > Byte.MAX_VALUE || agreement(label, labelBits, text) != 0;
  }

  /** 0 only if the two differ before either ends; else 1. */
  private static long agreement(long label, int labelBits, long text) {
    long compared = ((1L << labelBits) - 1) & (-1L >>> Long.numberOfLeadingZeros(text));
    return 1 ^ isNotZero((label ^ text) & compared);
  }

  /** The record of a block that has this first byte; negative if there is none. */
  private static int find(ByteBuffer in, int start, int listed, long leaves, int wanted) {
    if (listed != 0) {
      int place = Directory.find(in, start, listed, wanted);
      int missing = (listed - 1 - place) >> (Integer.SIZE - 1);
      return Directory.recordAt(in, start, listed, place & ~missing) | missing;
    }
    for (int at = Directory.recordsAt(start, 0, leaves); ; ) {
      long head = in.getLong(at);
      int first = Records.firstByte(in, at, head);
      int next = Records.next(in, at, head);
      if ((next | (wanted - 1 - first)) < 0) {
        return at | -(first ^ wanted);
      }
      at = next;
    }
  }

  /** 1 or 0. */
  private static long isNotZero(long value) {
    return (value | -value) >>> (Long.SIZE - 1);
  }
}
