package dev.prefixd.server.trie;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The byte layout of a packed trie, which docs/architecture.md specifies with an example.
 *
 * <p>A node is a block of edge records in byte order, written after everything below it. A record
 * is a header byte, a label, a weight, and a tail that depends on its kind. Numbers are
 * little-endian, and an offset counts back from the start of the block.
 *
 * <p>Up to two sets of {@link EdgeNumbers} lie before a block. The nearer, in a trie of pointers,
 * is the edges' targets: the ordinal, in the other trie, of the best leaf below each. The other is
 * how many of the block's leaves come before each edge. A block has that if it has {@link
 * #DIRECTORY_COUNT} leaves, of which one is a pointer or is pointed to.
 */
final class PackedFormat {
  /** Header bits 0 to 2: the label's length without a leaf's END; 7 means that a varint follows. */
  static final int LABEL_MASK = 7;

  static final int LONG_LABEL = 7;

  /** Header bits 3 and 4: how the weight is stored. */
  static final int WEIGHT_SHIFT = 3;

  /** The edge leads to the block's best weight and, among pointers, its best target. */
  static final int WEIGHT_INHERITED = 0;

  static final int WEIGHT_BYTE = 1;
  static final int WEIGHT_SHORT = 2;
  static final int WEIGHT_DOUBLE = 3;

  /** Header bits 5 and 6: the kind of record. */
  static final int KIND_SHIFT = 5;

  /** A leaf with an empty value: no tail. */
  static final int PLAIN_LEAF = 0;

  /** A branch whose tail is a 1-byte offset and a 1-byte count. */
  static final int SMALL_BRANCH = 1;

  /** A branch whose tail is a 4-byte offset and a 3-byte count. */
  static final int LARGE_BRANCH = 2;

  /** Anything else: a byte of flags, then a varint offset and count as they apply. */
  static final int GENERAL = 3;

  static final int FLAG_BRANCH = 1;
  static final int FLAG_VALUE = 2;

  /** Header bit 7: the block's last record. */
  static final int LAST = 0x80;

  /**
   * A block with this many leaves below it starts with a directory: the number of its edges, their
   * first bytes, their places in rank order, and their records' 2-byte offsets from the first. Such
   * blocks are few, and yet are where queries would spend most of their time scanning.
   */
  static final int DIRECTORY_COUNT = 16;

  /** In place of the number of edges, when that or an offset would not fit; no more follows. */
  static final int NO_DIRECTORY = 0;

  static final int DIRECTORY_BYTES_PER_EDGE = 4;

  static final long SMALL_LIMIT = 1L << 8;
  static final long LARGE_OFFSET_LIMIT = 1L << 32;
  static final long LARGE_COUNT_LIMIT = 1L << 24;

  /**
   * The root block's position, the best weight, the width of a target and the count. It also lets a
   * reader load eight bytes from anywhere in a record.
   */
  static final int FOOTER_BYTES = 4 * Long.BYTES;

  /** The width of a target in a trie whose leaves are not pointers. */
  static final int NO_TARGETS = 0;

  /** Little-endian longs in a byte array. */
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private PackedFormat() {}

  static int weightCode(int header) {
    return (header >>> WEIGHT_SHIFT) & 3;
  }

  static int kind(int header) {
    return (header >>> KIND_SHIFT) & 3;
  }

  /** 0, 1, 2 or 8. */
  static int weightBytes(int weightCode) {
    return (0x8210 >>> (weightCode * 4)) & 0xF;
  }

  /** 0, 8 or 32, for the kinds other than {@link #GENERAL}. */
  static int offsetBits(int kind) {
    return kind * kind * Byte.SIZE;
  }

  /** Negative if the first edge's best leaf outranks the second's; 0 if byte order decides. */
  static int compareRanks(double weight, long target, double otherWeight, long otherTarget) {
    if (weight != otherWeight) {
      return weight > otherWeight ? -1 : 1;
    }
    return Long.compare(target, otherTarget);
  }

  /** 0, 2 or 7, for the kinds other than {@link #GENERAL}. */
  static int tailBytes(int kind) {
    return (0x720 >>> (kind * 4)) & 0xF;
  }
}
