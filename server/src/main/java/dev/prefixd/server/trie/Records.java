package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.byteAt;
import static dev.prefixd.server.trie.Buffers.longAt;
import static dev.prefixd.server.trie.ByteSink.INTS;
import static dev.prefixd.server.trie.ByteSink.LONGS;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The layout of a record, which stands for one edge. docs/internals/formats.md has an example.
 *
 * <p>A record is a header byte, a label, a weight and a tail. A reader loads its first eight bytes,
 * the <em>head</em>, asks where the label ends, and passes both to the other methods. Kinds of
 * record alternate at random, so these use masks and tables where a branch would be mispredicted.
 */
public final class Records {
  /** Header bits 0 to 2: the label's length without a leaf's END; 7 means that a varint follows. */
  private static final int LABEL_MASK = 7;

  private static final int LONG_LABEL = 7;

  /** Header bits 3 and 4: how the weight is stored. */
  private static final int WEIGHT_SHIFT = 3;

  /** The weight is that of the edge above. The first such edge leads to the block's best leaf. */
  private static final int WEIGHT_INHERITED = 0;

  private static final int WEIGHT_BYTE = 1;
  private static final int WEIGHT_SHORT = 2;
  private static final int WEIGHT_DOUBLE = 3;

  /** Header bits 5 and 6: the kind of tail. */
  private static final int KIND_SHIFT = 5;

  /** A leaf with an empty value: no tail. */
  private static final int PLAIN_LEAF = 0;

  /** A branch with a 1-byte offset and a 1-byte count. */
  private static final int SMALL_BRANCH = 1;

  /** A branch with a 4-byte offset and a 3-byte count. */
  private static final int LARGE_BRANCH = 2;

  /** Anything else: a byte of flags, a varint offset, and for a branch a varint count. */
  private static final int GENERAL = 3;

  private static final int FLAG_BRANCH = 1;
  private static final int FLAG_VALUE = 2;

  /** Header bit 7: the block's last record. */
  private static final int LAST = 0x80;

  private static final long SMALL_LIMIT = 1L << 8;
  private static final long LARGE_OFFSET_LIMIT = 1L << 32;
  private static final long LARGE_COUNT_LIMIT = 1L << 24;

  /** No record has more bytes than its label and these. */
  public static final int MAX_OVERHEAD = 32;

  /** In place of a record's offset. */
  public static final int NONE = -1;

  private Records() {}

  public static int labelAt(ByteBuffer in, int at, long head) {
    return isLong(head) ? Varints.skip(in, at + 1) : at + 1;
  }

  /** A leaf's label is stored without its END. */
  public static int labelEnd(ByteBuffer in, int at, long head) {
    if (!isLong(head)) {
      return at + 1 + ((int) head & LABEL_MASK);
    }
    int length = (byte) (head >>> Byte.SIZE);
    return length >= 0
        ? at + 2 + length
        : Varints.skip(in, at + 1) + (int) Varints.read(in, at + 1);
  }

  static int firstByte(ByteBuffer in, int at, long head) {
    if (isLong(head)) {
      return in.get(Varints.skip(in, at + 1)) & 0xFF;
    }
    return (head & LABEL_MASK) == 0 ? Trie.END : (int) head >>> Byte.SIZE & 0xFF;
  }

  /**
   * Copies the stored label into a key, which must have room for eight bytes more.
   *
   * @return where it ends in the key
   */
  public static int copyLabel(
      ByteBuffer in, int at, long head, int labelEnd, byte[] key, int depth) {
    int labelAt = labelAt(in, at, head);
    LONGS.set(key, depth, longAt(in, labelAt));
    for (int i = Long.BYTES; i < labelEnd - labelAt; i += Long.BYTES) {
      LONGS.set(key, depth + i, longAt(in, labelAt + i));
    }
    return depth + labelEnd - labelAt;
  }

  public static boolean inheritsWeight(long head) {
    return weightCode(head) == WEIGHT_INHERITED;
  }

  public static double weight(ByteBuffer in, long head, int labelEnd, double blockWeight) {
    int code = weightCode(head);
    long stored = longAt(in, labelEnd);
    if (code == WEIGHT_DOUBLE) {
      return Double.longBitsToDouble(stored);
    }
    // One of the two terms is always zero: an inherited weight stores no bytes, and the mask
    // keeps the block's weight only for code 0.
    long inherited = Double.doubleToRawLongBits(blockWeight) & ((code - 1) >> Byte.SIZE);
    return ((int) stored & ((1 << (code * Byte.SIZE)) - 1)) + Double.longBitsToDouble(inherited);
  }

  /** True for most leaves, and cheaper to ask than {@link #count}. */
  public static boolean isPlainLeaf(long head) {
    return kind(head) == PLAIN_LEAF;
  }

  /** How many leaves are on or below the edge. Only a leaf has just one. */
  public static long count(ByteBuffer in, long head, int labelEnd) {
    int kind = kind(head);
    int tailAt = tailAt(head, labelEnd);
    if (kind == GENERAL) {
      return byteAt(in, tailAt) == FLAG_BRANCH ? Varints.read(in, Varints.skip(in, tailAt + 1)) : 1;
    }
    long tail = longAt(in, tailAt) & ((1L << (tailBytes(kind) * Byte.SIZE)) - 1);
    // The last term is 1 for a plain leaf, which has no tail, and otherwise 0.
    return (tail >>> offsetBits(kind)) + ((kind - 1) >>> (Integer.SIZE - 1));
  }

  /** How far before this block a branch's block or a leaf's value is; 0 if there is neither. */
  public static long offset(ByteBuffer in, long head, int labelEnd) {
    int kind = kind(head);
    int tailAt = tailAt(head, labelEnd);
    return kind == GENERAL
        ? Varints.read(in, tailAt + 1)
        : longAt(in, tailAt) & ((1L << offsetBits(kind)) - 1);
  }

  public static int end(ByteBuffer in, long head, int labelEnd) {
    if (kind(head) != GENERAL) {
      return labelEnd + bytesAfterLabel(head);
    }
    int tailAt = tailAt(head, labelEnd);
    int afterOffset = Varints.skip(in, tailAt + 1);
    return byteAt(in, tailAt) == FLAG_BRANCH ? Varints.skip(in, afterOffset) : afterOffset;
  }

  /** Where the block's next record is; -1 if this one is the last. */
  public static int next(ByteBuffer in, long head, int labelEnd) {
    // The shift spreads the LAST bit over the whole number.
    return end(in, head, labelEnd) | (byte) head >> Byte.SIZE;
  }

  /** The value that lies {@code offset} before a block: a varint length, and its bytes. */
  public static byte[] value(Bytes bytes, long block, long offset) {
    if (offset == 0) {
      return Leaf.NO_VALUE;
    }
    ByteBuffer in = bytes.buffer(block - offset);
    int at = bytes.offset(block - offset);
    byte[] value = new byte[(int) Varints.read(in, at)];
    in.get(Varints.skip(in, at), value);
    return value;
  }

  /** Writes a value that is not empty, and returns its position. */
  static long writeValue(ByteSink out, byte[] value) throws IOException {
    out.reserve(MAX_OVERHEAD + value.length);
    long position = out.position();
    out.writeVarint(value.length);
    out.write(value, 0, value.length);
    return position;
  }

  /**
   * Writes a record, for which the room must have been reserved.
   *
   * @param inherits whether the weight is left to the edge above
   */
  static void write(
      ByteSink out, PendingEdge edge, byte[] labels, long block, boolean inherits, boolean last)
      throws IOException {
    int at = out.used;
    int length = Math.min(edge.labelLength, LONG_LABEL);
    out.buffer[out.used++] = (byte) ((last ? LAST : 0) | length);
    if (length == LONG_LABEL) {
      out.writeVarint(edge.labelLength);
    }
    out.write(labels, edge.labelAt, edge.labelLength);
    long offset = edge.position == PendingEdge.NOWHERE ? 0 : block - edge.position;
    int kind = kindFor(edge.count, offset);
    boolean small = kind == LARGE_BRANCH && offset < SMALL_LIMIT && edge.count < SMALL_LIMIT;
    finish(out, at, small ? SMALL_BRANCH : kind, edge.weight, inherits, offset, edge.count);
  }

  /**
   * Writes a record that has the label and the place of the one at {@code at}. A branch gets room
   * for a large offset, so that it can be {@linkplain #move moved}.
   */
  public static void rewrite(
      ByteBuffer in,
      int at,
      int labelEnd,
      ByteSink out,
      double weight,
      boolean inherits,
      long offset,
      long count)
      throws IOException {
    int start = out.used;
    for (int i = 0; i < labelEnd - at; i += Long.BYTES) {
      LONGS.set(out.buffer, start + i, longAt(in, at + i));
    }
    out.used += labelEnd - at;
    finish(out, start, kindFor(count, offset), weight, inherits, offset, count);
  }

  /**
   * Corrects the record {@code in[at, end)} in a copy of its block that lies so much further on.
   * The new offset must fit a large branch. Records must be moved from the last to the first.
   *
   * @param toCopy what turns an index of {@code in} into one of {@code copy}
   * @return 0 if that worked, as it does for a plain leaf and a large branch
   */
  public static int move(ByteBuffer in, int at, int end, byte[] copy, int toCopy, int distance) {
    int kind = kind(byteAt(in, at));
    // A leaf has no tail, so the bytes before its end have 0 added to them.
    int tailAt = end - tailBytes(LARGE_BRANCH);
    INTS.set(copy, tailAt + toCopy, (int) longAt(in, tailAt) + distance * (kind / LARGE_BRANCH));
    return kind & 1;
  }

  /** Gives a large branch that ends at {@code end} a new offset and count, which must fit. */
  public static void redirect(byte[] copy, int end, long offset, long count) {
    int tailAt = end - tailBytes(LARGE_BRANCH);
    long next = (long) LONGS.get(copy, tailAt) & (-1L << (Long.SIZE - Byte.SIZE));
    LONGS.set(copy, tailAt, next | count << Integer.SIZE | offset);
  }

  /** Whether a large branch can hold this offset and count. */
  public static boolean fitsLargeBranch(long offset, long count) {
    return offset < LARGE_OFFSET_LIMIT && count < LARGE_COUNT_LIMIT;
  }

  /** Completes the header at {@code at}, and adds the weight and the tail after the label. */
  private static void finish(
      ByteSink out, int at, int kind, double weight, boolean inherits, long offset, long count)
      throws IOException {
    int code = inherits ? WEIGHT_INHERITED : weightCodeFor(weight);
    out.buffer[at] =
        (byte) ((out.buffer[at] & (LAST | LABEL_MASK)) | kind << KIND_SHIFT | code << WEIGHT_SHIFT);
    long stored = code == WEIGHT_DOUBLE ? Double.doubleToRawLongBits(weight) : (int) weight;
    LONGS.set(out.buffer, out.used, stored);
    out.used += weightBytes(code);
    if (kind != GENERAL) {
      LONGS.set(out.buffer, out.used, offset | count << offsetBits(kind));
      out.used += tailBytes(kind);
    } else {
      out.buffer[out.used++] = (byte) (count == 1 ? FLAG_VALUE : FLAG_BRANCH);
      out.writeVarint(offset);
      if (count > 1) {
        out.writeVarint(count);
      }
    }
  }

  /** Never a small branch. */
  private static int kindFor(long count, long offset) {
    if (count == 1) {
      return offset == 0 ? PLAIN_LEAF : GENERAL;
    }
    return fitsLargeBranch(offset, count) ? LARGE_BRANCH : GENERAL;
  }

  private static int weightCodeFor(double weight) {
    int whole = (int) weight;
    if (whole != weight || whole >>> Short.SIZE != 0) {
      return WEIGHT_DOUBLE;
    }
    return whole >>> Byte.SIZE == 0 ? WEIGHT_BYTE : WEIGHT_SHORT;
  }

  /** Whether the label's length follows the header. */
  private static boolean isLong(long head) {
    return (head & LABEL_MASK) == LONG_LABEL;
  }

  private static int weightCode(long head) {
    return ((int) head >>> WEIGHT_SHIFT) & 3;
  }

  private static int kind(long head) {
    return ((int) head >>> KIND_SHIFT) & 3;
  }

  private static int tailAt(long head, int labelEnd) {
    return labelEnd + weightBytes(weightCode(head));
  }

  /** 0, 1, 2 or 8: the constant is a table of four-bit numbers. */
  private static int weightBytes(int code) {
    return (0x8210 >>> (code * 4)) & 0xF;
  }

  /** 0, 2 or 7, for the kinds other than {@link #GENERAL}, from such a table. */
  private static int tailBytes(int kind) {
    return (0x720 >>> (kind * 4)) & 0xF;
  }

  /** The sum of those two, from one such table for the kind and the weight code together. */
  private static int bytesAfterLabel(long head) {
    return (int) (0xF987_A432_8210L >>> (((int) head >>> WEIGHT_SHIFT & 0xF) * 4)) & 0xF;
  }

  /** 0, 8 or 32, for the kinds other than {@link #GENERAL}. */
  private static int offsetBits(int kind) {
    return kind * kind * Byte.SIZE;
  }
}
