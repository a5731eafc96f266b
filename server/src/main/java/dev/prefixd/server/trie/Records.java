package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.FLAG_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.GENERAL;
import static dev.prefixd.server.trie.PackedFormat.LABEL_MASK;
import static dev.prefixd.server.trie.PackedFormat.LONGS;
import static dev.prefixd.server.trie.PackedFormat.LONG_LABEL;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_DOUBLE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_INHERITED;
import static dev.prefixd.server.trie.PackedFormat.kind;
import static dev.prefixd.server.trie.PackedFormat.offsetBits;
import static dev.prefixd.server.trie.PackedFormat.tailBytes;
import static dev.prefixd.server.trie.PackedFormat.weightBytes;
import static dev.prefixd.server.trie.PackedFormat.weightCode;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Decodes the records of {@link PackedFormat} from their <em>head</em>, their first eight bytes.
 *
 * <p>The kinds of record alternate at random, so a branch on them would be mispredicted more often
 * than not. The <em>common</em> records, which are not general and whose label is under 128 bytes,
 * are therefore decoded with masks and a table, and a branch only for the rarer long label.
 */
final class Records {
  /** By header, a record's size but for a long label's text; far below zero if it is general. */
  private static final byte[] SIZES = new byte[256];

  static {
    for (int header = 0; header < SIZES.length; header++) {
      int label = (header & LABEL_MASK) == LONG_LABEL ? 1 : header & LABEL_MASK;
      int size = 1 + label + weightBytes(weightCode(header)) + tailBytes(kind(header));
      SIZES[header] = kind(header) == GENERAL ? Byte.MIN_VALUE : (byte) size;
    }
  }

  private Records() {}

  /** The size of a common record; negative for any other. */
  static int commonSize(long head) {
    if (!isLong(head)) {
      return SIZES[(int) head & 0xFF];
    }
    int longLength = (byte) (head >>> Byte.SIZE);
    return (SIZES[(int) head & 0xFF] + longLength) | longLength >> Byte.SIZE;
  }

  /** Where the next record of the block is; negative if this one is the last. */
  static int next(ByteBuffer in, int at, long head) {
    int size = commonSize(head);
    return (size < 0 ? endOfUncommon(in, at, (int) head) : at + size) | (byte) head >> Byte.SIZE;
  }

  /** How many leaves are on or below an edge. */
  static long count(ByteBuffer in, int at, long head) {
    int size = commonSize(head);
    if (size < 0) {
      return countOfUncommon(in, at, (int) head);
    }
    int kind = kind((int) head);
    return countOf(kind, in.getLong(at + size - tailBytes(kind)));
  }

  /** How far before its block a branch's block or a leaf's value is; 0 if there is neither. */
  static long offset(ByteBuffer in, int at, long head) {
    int size = commonSize(head);
    int kind = kind((int) head);
    if (size >= 0) {
      return offsetOf(kind, in.getLong(at + size - tailBytes(kind)));
    }
    int tailAt = tailOfUncommon(in, at, (int) head);
    return kind == GENERAL ? varint(in, tailAt + 1) : offsetOf(kind, in.getLong(tailAt));
  }

  static int firstByte(ByteBuffer in, int at, long head) {
    if (isLong(head)) {
      return in.get(skipVarint(in, at + 1)) & 0xFF;
    }
    return (head & LABEL_MASK) == 0 ? Trie.END : (int) head >>> Byte.SIZE & 0xFF;
  }

  /** Where a common record's label starts, from the start of the record. */
  static int labelAt(long head) {
    return isLong(head) ? 2 : 1;
  }

  /** Of a common record, without a leaf's END. */
  static int labelLength(long head) {
    return isLong(head) ? (int) head >>> Byte.SIZE & 0xFF : (int) head & LABEL_MASK;
  }

  /** Writes a common record's label at {@code depth}, and returns the key or a larger copy. */
  static byte[] appendLabel(byte[] key, int depth, ByteBuffer in, int at, long head) {
    int length = labelLength(head);
    int needed = depth + length + Cursor.COPY_SLACK;
    byte[] roomy = needed <= key.length ? key : Arrays.copyOf(key, 2 * needed);
    if (length < LONG_LABEL) {
      LONGS.set(roomy, depth, head >>> Byte.SIZE);
    } else {
      for (int i = 0; i < length; i += Long.BYTES) {
        LONGS.set(roomy, depth + i, in.getLong(at + 2 + i));
      }
    }
    return roomy;
  }

  static boolean inheritsWeight(long head) {
    return weightCode((int) head) == WEIGHT_INHERITED;
  }

  /** A common record's weight. */
  static double weight(ByteBuffer in, int at, long head, int size, double blockWeight) {
    int weightAt = labelAt(head) + labelLength(head);
    return weightOf((int) head, bytesFrom(in, at, head, size, weightAt), blockWeight);
  }

  /** A record's weight, from the eight bytes that follow its label. */
  static double weightOf(int header, long stored, double blockWeight) {
    int code = weightCode(header);
    if (code == WEIGHT_DOUBLE) {
      return Double.longBitsToDouble(stored);
    }
    // An inherited weight takes no bytes and so reads as 0, which makes the choice an addition.
    long inherited = Double.doubleToRawLongBits(blockWeight) & ((code - 1) >> Byte.SIZE);
    return ((int) stored & ((1 << (code * Byte.SIZE)) - 1)) + Double.longBitsToDouble(inherited);
  }

  /** The eight bytes from a common record's tail on. */
  static long tail(ByteBuffer in, int at, long head, int size) {
    return bytesFrom(in, at, head, size, size - tailBytes(kind((int) head)));
  }

  /** From the tail of a record that is not general; 0 for a leaf. */
  static long offsetOf(int kind, long tail) {
    return tail & ((1L << offsetBits(kind)) - 1);
  }

  /** From the tail of a record that is not general; 1 for a leaf. */
  static long countOf(int kind, long tail) {
    long stored = (tail & ((1L << (tailBytes(kind) * Byte.SIZE)) - 1)) >>> offsetBits(kind);
    return stored + isLeaf(kind);
  }

  /** 1 or 0, for a kind that is not general. */
  static int isLeaf(int kind) {
    return (kind - 1) >>> (Integer.SIZE - 1);
  }

  /** Most records lie wholly in their head, which spares a load. */
  private static long bytesFrom(ByteBuffer in, int at, long head, int size, int from) {
    return size <= Long.BYTES ? head >>> (from * Byte.SIZE) : in.getLong(at + from);
  }

  static boolean isLong(long head) {
    return ((int) head & LABEL_MASK) == LONG_LABEL;
  }

  private static int endOfUncommon(ByteBuffer in, int recordAt, int header) {
    int at = tailOfUncommon(in, recordAt, header);
    if (kind(header) != GENERAL) {
      return at + tailBytes(kind(header));
    }
    int flags = in.get(at++);
    at = skipVarint(in, at);
    return (flags & FLAG_BRANCH) == 0 ? at : skipVarint(in, at);
  }

  private static long countOfUncommon(ByteBuffer in, int recordAt, int header) {
    int at = tailOfUncommon(in, recordAt, header);
    if (kind(header) != GENERAL) {
      return countOf(kind(header), in.getLong(at));
    }
    return (in.get(at) & FLAG_BRANCH) == 0 ? 1 : varint(in, skipVarint(in, at + 1));
  }

  private static int tailOfUncommon(ByteBuffer in, int recordAt, int header) {
    int at = recordAt + 1;
    int length = header & LABEL_MASK;
    if (length == LONG_LABEL) {
      length = (int) varint(in, at);
      at = skipVarint(in, at);
    }
    return at + length + weightBytes(weightCode(header));
  }

  static long varint(ByteBuffer in, int from) {
    long value = 0;
    for (int at = from, shift = 0; ; shift += 7) {
      byte part = in.get(at++);
      value |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  /** Where a varint of up to 56 bits ends: no length, position or count has more. */
  static int skipVarint(ByteBuffer in, int at) {
    return at + 1 + (Long.numberOfTrailingZeros(~in.getLong(at) & Directory.HIGH_BITS) >>> 3);
  }
}
