package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The leaves of a subtree in key order. Searches spend their time here, so it keeps a stack of
 * numbers where a {@link Path} keeps a cursor for each level. It is one of the {@link Shortcuts}.
 */
final class SubtreeScan implements Scan {
  // The fields of a level of the stack, which is a block with records left to read.
  private static final int BLOCK = 0;
  private static final int WEIGHT = 1;
  private static final int DEPTH_AND_RECORD = 2;
  private static final int FIELDS = 3;

  private final Bytes bytes;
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
  private long valueOffset;

  SubtreeScan(Subtree top) {
    bytes = top.bytes();
    key = Arrays.copyOf(top.path(), top.depth() + 5 * Long.BYTES);
    open(top.block(), top.weight(), top.count(), top.depth());
  }

  @Override
  public boolean next() {
    if (nextAt < 0 && !pop()) {
      return false;
    }
    while (true) {
      ByteBuffer in = bytes.buffer(block);
      int at = nextAt;
      long head = longAt(in, at);
      int labelEnd = Records.labelEnd(in, at, head);
      nextAt = Records.next(in, head, labelEnd);
      double edgeWeight = Records.weight(in, head, labelEnd, blockWeight);
      if (depth + labelEnd - at + Long.BYTES > key.length) {
        key = Path.withRoom(key, depth + labelEnd - at);
      }
      int end = Records.copyLabel(in, at, head, labelEnd, key, depth);
      if (Records.isPlainLeaf(head)) {
        return arrive(end, edgeWeight, 0);
      }
      long offset = Records.offset(in, head, labelEnd);
      long leaves = Records.count(in, head, labelEnd);
      if (leaves == 1) {
        return arrive(end, edgeWeight, offset);
      }
      push();
      open(block - offset, edgeWeight, leaves, end);
    }
  }

  private boolean arrive(int end, double leafWeight, long offset) {
    key[end] = Trie.END;
    keyLength = end + 1;
    weight = leafWeight;
    valueOffset = offset;
    return true;
  }

  private void push() {
    if (stacked == stack.length) {
      stack = Arrays.copyOf(stack, 2 * stacked);
    }
    stack[stacked + BLOCK] = block;
    stack[stacked + WEIGHT] = Double.doubleToRawLongBits(blockWeight);
    stack[stacked + DEPTH_AND_RECORD] = (long) depth << Integer.SIZE | nextAt;
    // A block that has no more records is overwritten, which spares a branch now and a pop later.
    stacked += FIELDS & ~(nextAt >> (Integer.SIZE - 1));
  }

  private void open(long position, double bestWeight, long leaves, int pathLength) {
    int start = bytes.offset(position);
    int listed = Directory.listed(bytes.buffer(position), start, leaves);
    block = position;
    blockWeight = bestWeight;
    depth = pathLength;
    nextAt = Directory.recordsAt(start, listed, leaves);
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
    return Records.value(bytes, block, valueOffset);
  }
}
