package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.LONGS;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads leaves of a packed trie by rank, without coming down from its root.
 *
 * <p>A leaf's <em>address</em> is the position of its record and the offset of its block's
 * <em>context</em>, which says what a descent would have learned on the way: the block's best
 * weight, its path after a varint length, and its position as a varint.
 */
final class LeafAddresses {
  // What has been read of a leaf: its address, and the first eight bytes of each half's target.
  private static final int RECORD = 0;
  private static final int CONTEXT = 1;
  private static final int HEAD = 2;
  private static final int WEIGHT = 3;
  private static final int FIELDS = 4;

  private final Bytes bytes;
  private final long contextsAt;
  private final long addressesAt;
  private final int width;

  /** Each half of an address has {@code width} bytes. */
  LeafAddresses(Bytes bytes, long contextsAt, long addressesAt, int width) {
    this.bytes = bytes;
    this.contextsAt = contextsAt;
    this.addressesAt = addressesAt;
    this.width = width;
  }

  /**
   * The leaves that have these ranks. Each step is taken for all of them before the next, in a loop
   * so short that the processor has all its cache misses under way at once.
   */
  Leaf[] read(BestRanks ranks) {
    Leaf[] leaves = new Leaf[ranks.size()];
    long[] found = new long[leaves.length * FIELDS];
    for (int i = 0; i < leaves.length; i++) {
      long address = addressesAt + (long) ranks.get(i) * (2L * width);
      found[i * FIELDS + RECORD] = bytes.getFixed(address, width);
      found[i * FIELDS + CONTEXT] = contextsAt + bytes.getFixed(address + width, width);
    }
    for (int i = 0; i < found.length; i += FIELDS) {
      found[i + HEAD] = bytes.getLong(found[i + RECORD]);
      found[i + WEIGHT] = bytes.getLong(found[i + CONTEXT]);
    }
    byte[] path = new byte[6 * Long.BYTES];
    for (int i = 0, at = 0; i < leaves.length; i++, at += FIELDS) {
      double blockWeight = Double.longBitsToDouble(found[at + WEIGHT]);
      leaves[i] =
          read(found[at + RECORD], found[at + HEAD], found[at + CONTEXT], blockWeight, path);
    }
    return leaves;
  }

  /** Spells the key in {@code path} first, if that has room, since it writes whole longs. */
  private Leaf read(long record, long head, long context, double blockWeight, byte[] path) {
    ByteBuffer contexts = bytes.segment(context);
    int lengthAt = bytes.offset(context) + Double.BYTES;
    int depth = (int) Records.varint(contexts, lengthAt);
    int pathAt = lengthAt + (depth <= Byte.MAX_VALUE ? 1 : ByteSink.varintBytes(depth));
    byte[] key = depth + Long.BYTES <= path.length ? path : new byte[depth + Long.BYTES];
    LONGS.set(key, 0, contexts.getLong(pathAt));
    for (int i = Long.BYTES; i < depth; i += Long.BYTES) {
      LONGS.set(key, i, contexts.getLong(pathAt + i));
    }
    int size = Records.commonSize(head);
    if (size < 0) {
      long block = Records.varint(contexts, pathAt + depth);
      PackedCursor edge = new PackedCursor(bytes, NO_TARGETS, block, blockWeight, 0);
      edge.readAt(block, blockWeight, bytes.offset(block) + (int) (record - block));
      key = Arrays.copyOf(Path.appendLabel(key, depth, edge), depth + edge.labelLength);
      return new Leaf(key, edge.weight, edge.value());
    }
    ByteBuffer in = bytes.segment(record);
    int at = bytes.offset(record);
    int end = depth + Records.labelLength(head);
    key = Arrays.copyOf(Records.appendLabel(key, depth, in, at, head), end + 1);
    key[end] = Trie.END;
    return new Leaf(key, Records.weight(in, at, head, size, blockWeight), Leaf.NO_VALUE);
  }
}
