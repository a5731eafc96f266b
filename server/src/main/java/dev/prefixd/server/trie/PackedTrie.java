package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.FOOTER_BYTES;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A trie in bytes that a {@link PackedWriter} wrote, with no object per node or leaf. */
public final class PackedTrie implements Trie {
  public static final PackedTrie EMPTY =
      new PackedTrie(Bytes.of(Leaf.NO_VALUE), 0, 0, NO_TARGETS, 0);

  private final Bytes bytes;
  private final long rootPosition;
  private final double bestWeight;
  private final int targetWidth;
  private final long count;

  private PackedTrie(Bytes bytes, long root, double bestWeight, int targetWidth, long count) {
    this.bytes = bytes;
    this.rootPosition = root;
    this.bestWeight = bestWeight;
    this.targetWidth = targetWidth;
    this.count = count;
  }

  /**
   * Opens the trie that lies between two positions. Only its footer is checked: bytes that come
   * from a disk need a checksum.
   */
  public static PackedTrie open(Bytes bytes, long start, long end) throws IOException {
    long footer = end - FOOTER_BYTES;
    if (start < 0 || end < 0 || footer < start || end > bytes.length()) {
      throw new IOException("a packed trie cannot lie from byte " + start + " to " + end);
    }
    ByteBuffer in = bytes.segment(footer);
    int at = bytes.offset(footer);
    long root = in.getLong(at);
    long targetWidth = in.getLong(at + 2 * Long.BYTES);
    long count = in.getLong(at + 3 * Long.BYTES);
    if (count == 0) {
      return EMPTY;
    }
    if (count < 0
        || root < 0
        || root >= footer - start
        || targetWidth < 0
        || targetWidth > Long.BYTES) {
      throw new IOException("the footer of a packed trie is damaged");
    }
    return new PackedTrie(
        bytes, start + root, in.getDouble(at + Long.BYTES), (int) targetWidth, count);
  }

  @Override
  public Cursor root() {
    return count == 0 ? PackedCursor.empty(bytes) : rootBlock();
  }

  @Override
  public boolean isEmpty() {
    return count == 0;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public @Nullable Leaf find(byte[] key) {
    if (count == 0) {
      return null;
    }
    PackedCursor cursor = rootBlock();
    for (int depth = 0; ; cursor.children(cursor)) {
      int wanted = key[depth] & 0xFF;
      if (cursor.skipTo(wanted) != wanted || !cursor.next() || !cursor.labelMatches(key, depth)) {
        return null;
      }
      if (cursor.leaf) {
        return new Leaf(key, cursor.weight, cursor.value());
      }
      depth += cursor.labelLength;
    }
  }

  @Override
  public RankedLeaves ranked(int leaves) {
    return leaves <= RankedLeaves.FEW
        ? new PackedRanking(
            bytes, targetWidth, rootPosition, bestWeight, count, Leaf.NO_VALUE, 0, leaves)
        : Trie.super.ranked(leaves);
  }

  @Override
  public Scan scan() {
    return count > 0 && targetWidth == NO_TARGETS
        ? new PackedScan(bytes, rootPosition, bestWeight, count, Leaf.NO_VALUE, 0)
        : Trie.super.scan();
  }

  /** The leaf that has {@code ordinal} leaves before it, and was marked as pointed to. */
  Leaf select(long ordinal) {
    PackedCursor cursor = rootBlock();
    byte[] key = new byte[48];
    long left = ordinal;
    long leaves = count;
    for (int depth = 0; ; cursor.children(cursor)) {
      left = cursor.seekOrdinal(left, leaves);
      leaves = cursor.count;
      key = Path.appendLabel(key, depth, cursor);
      depth += cursor.labelLength;
      if (cursor.leaf) {
        return new Leaf(Arrays.copyOf(key, depth), cursor.weight, cursor.value());
      }
    }
  }

  RangeFinder newRangeFinder(byte[] usualScope) {
    return new RangeFinder(bytes, targetWidth, rootPosition, count, usualScope);
  }

  private PackedCursor rootBlock() {
    return new PackedCursor(bytes, targetWidth, rootPosition, bestWeight, count);
  }
}
