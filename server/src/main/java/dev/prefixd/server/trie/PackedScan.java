package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.kind;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The leaves below a block of a packed trie, which are not pointers, in key order. Searches and
 * compactions spend their time here, so it keeps a stack of numbers and no cursor for each level.
 */
final class PackedScan implements Scan {
  // The fields of a level of the stack, which is a block with records left to read.
  private static final int BLOCK = 0;
  private static final int WEIGHT = 1;
  private static final int DEPTH_AND_RECORD = 2;
  private static final int FIELDS = 3;

  private final Bytes bytes;

  /** Reads the records that are not common. */
  private final PackedCursor uncommon;

  private long[] stack = new long[8 * FIELDS];
  private int stacked;

  // The block being read, and its next record; negative if it has no more.
  private long block;
  private double blockWeight;
  private int depth;
  private int nextAt;

  private byte[] key;
  private int keyLength;
  private double weight;
  private boolean plain;

  /** Starts at a block with so many leaves, whose path is {@code top[0, depth)}. */
  PackedScan(Bytes bytes, long block, double weight, long leaves, byte[] top, int depth) {
    this.bytes = bytes;
    this.uncommon = new PackedCursor(bytes, NO_TARGETS, block, weight, 0);
    this.key = Arrays.copyOf(top, depth + 5 * Cursor.COPY_SLACK);
    open(block, weight, leaves, depth);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Storing a reference is dear, and it seldom changes.
  public boolean next() {
    if (nextAt < 0 && !pop()) {
      return false;
    }
    while (true) {
      ByteBuffer in = bytes.segment(block);
      int at = nextAt;
      long head = in.getLong(at);
      int size = Records.commonSize(head);
      if (size < 0) {
        if (takeUncommon(in, at, head)) {
          return true;
        }
        continue;
      }
      nextAt = (at + size) | (byte) head >> Byte.SIZE;
      double edgeWeight = Records.weight(in, at, head, size, blockWeight);
      byte[] path = Records.appendLabel(key, depth, in, at, head);
      if (path != key) {
        key = path;
      }
      int end = depth + Records.labelLength(head);
      int kind = kind((int) head);
      if (kind == PLAIN_LEAF) {
        path[end] = Trie.END;
        keyLength = end + 1;
        weight = edgeWeight;
        plain = true;
        return true;
      }
      long tail = Records.tail(in, at, head, size);
      descend(block - Records.offsetOf(kind, tail), edgeWeight, Records.countOf(kind, tail), end);
    }
  }

  /** Reads a record as {@link #next} does; true if it is a leaf. */
  private boolean takeUncommon(ByteBuffer in, int at, long head) {
    nextAt = Records.next(in, at, head);
    uncommon.readAt(block, blockWeight, at);
    key = Path.appendLabel(key, depth, uncommon);
    keyLength = depth + uncommon.labelLength;
    weight = uncommon.weight;
    plain = false;
    if (!uncommon.leaf) {
      descend(uncommon.childBlock(), weight, uncommon.count, keyLength);
    }
    return uncommon.leaf;
  }

  private void descend(long child, double childWeight, long leaves, int childDepth) {
    if (stacked == stack.length) {
      stack = Arrays.copyOf(stack, 2 * stacked);
    }
    stack[stacked + BLOCK] = block;
    stack[stacked + WEIGHT] = Double.doubleToRawLongBits(blockWeight);
    stack[stacked + DEPTH_AND_RECORD] = (long) depth << Integer.SIZE | nextAt;
    // A block that has no more records is overwritten, which spares a branch now and a pop later.
    stacked += FIELDS & ~(nextAt >> (Integer.SIZE - 1));
    open(child, childWeight, leaves, childDepth);
  }

  private void open(long position, double bestWeight, long leaves, int pathLength) {
    int start = bytes.offset(position);
    block = position;
    blockWeight = bestWeight;
    depth = pathLength;
    nextAt =
        Directory.recordsAt(
            start, Directory.listed(bytes.segment(position), start, leaves), leaves);
  }

  private boolean pop() {
    if (stacked == 0) {
      return false;
    }
    stacked -= FIELDS;
    block = stack[stacked + BLOCK];
    blockWeight = Double.longBitsToDouble(stack[stacked + WEIGHT]);
    depth = (int) (stack[stacked + DEPTH_AND_RECORD] >>> Integer.SIZE);
    nextAt = (int) stack[stacked + DEPTH_AND_RECORD];
    return true;
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public int keyLength() {
    return keyLength;
  }

  @Override
  public double weight() {
    return weight;
  }

  @Override
  public byte[] value() {
    return plain ? Leaf.NO_VALUE : uncommon.value();
  }
}
