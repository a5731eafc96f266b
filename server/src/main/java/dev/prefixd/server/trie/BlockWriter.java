package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_COUNT;
import static dev.prefixd.server.trie.PackedFormat.FLAG_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.FLAG_VALUE;
import static dev.prefixd.server.trie.PackedFormat.GENERAL;
import static dev.prefixd.server.trie.PackedFormat.KIND_SHIFT;
import static dev.prefixd.server.trie.PackedFormat.LARGE_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.LARGE_COUNT_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.LARGE_OFFSET_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.LAST;
import static dev.prefixd.server.trie.PackedFormat.LONG_LABEL;
import static dev.prefixd.server.trie.PackedFormat.NO_DIRECTORY;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.SMALL_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.SMALL_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_BYTE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_DOUBLE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_INHERITED;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_SHIFT;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_SHORT;

import java.io.IOException;

/** Writes the edges of one node as a block of {@link PackedFormat}. */
final class BlockWriter {
  private static final int MAX_LISTED = 255;

  /** An edge whose subtree is written and whose own record is not yet. Reused. */
  static final class Edge {
    static final long NOWHERE = -1;

    int labelAt;
    int labelLength;
    boolean leaf;
    double weight;
    long target;
    long count;

    /** Whether a pointer of another trie names a leaf on or below it. */
    boolean pointedTo;

    /** That of a branch's block or a leaf's value. */
    long position;

    boolean outranks(Edge other) {
      return PackedFormat.compareRanks(weight, target, other.weight, other.target) < 0;
    }
  }

  private final ByteSink out;
  private final int targetWidth;
  private final int[] recordOffsets = new int[MAX_LISTED];
  private final int[] byRank = new int[MAX_LISTED];

  BlockWriter(ByteSink out, int targetWidth) {
    this.out = out;
    this.targetWidth = targetWidth;
  }

  /** Writes the {@link EdgeNumbers} of the block that is to follow, which has so many leaves. */
  void writeNumbers(Edge[] edges, int from, int to, long count, boolean pointedTo)
      throws IOException {
    boolean pointers = targetWidth != NO_TARGETS;
    if (count >= DIRECTORY_COUNT && (pointedTo || pointers)) {
      long before = count;
      for (int i = to - 1; i >= from; i--) {
        before -= edges[i].count;
        out.writeFixed(before, EdgeNumbers.width(count));
      }
    }
    for (int i = to - 1; pointers && i >= from; i--) {
      out.writeFixed(edges[i].target, targetWidth);
    }
  }

  /** Writes {@code edges[from, to)}, of which {@code best} ranks first, with so many leaves. */
  void write(Edge[] edges, int from, int to, byte[] labels, Edge best, long count)
      throws IOException {
    long block = out.position();
    if (count >= DIRECTORY_COUNT) {
      writeDirectory(edges, from, to - from, labels, best, block);
    }
    for (int i = from; i < to; i++) {
      writeRecord(edges[i], labels, best, block, i == to - 1);
    }
  }

  private void writeDirectory(
      Edge[] edges, int from, int size, byte[] labels, Edge best, long block) throws IOException {
    int place = 0;
    for (int offset = 0; place < Math.min(size, MAX_LISTED) && offset <= 0xFFFF; place++) {
      Edge edge = edges[from + place];
      recordOffsets[place] = offset;
      offset += recordBytes(edge, best, block);
      int rank = place;
      for (; rank > 0 && edge.outranks(edges[from + byRank[rank - 1]]); rank--) {
        byRank[rank] = byRank[rank - 1];
      }
      byRank[rank] = place;
    }
    if (place < size) {
      out.writeFixed(NO_DIRECTORY, 1);
      return;
    }
    out.writeFixed(size, 1);
    for (int i = from; i < from + size; i++) {
      out.writeFixed(edges[i].labelLength == 0 ? Trie.END : labels[edges[i].labelAt], 1);
    }
    for (int i = 0; i < size; i++) {
      out.writeFixed(byRank[i], 1);
    }
    for (int i = 0; i < size; i++) {
      out.writeFixed(recordOffsets[i], Character.BYTES);
    }
  }

  /** What {@link #writeRecord} will write. */
  private static int recordBytes(Edge edge, Edge best, long block) {
    long offset = offsetOf(edge, block);
    int kind = kindOf(edge, offset);
    int bytes = 1 + edge.labelLength + PackedFormat.weightBytes(weightCodeOf(edge, best));
    bytes += edge.labelLength >= LONG_LABEL ? ByteSink.varintBytes(edge.labelLength) : 0;
    if (kind != GENERAL) {
      return bytes + PackedFormat.tailBytes(kind);
    }
    bytes += ByteSink.varintBytes(offset);
    return 1 + bytes + (edge.leaf ? 0 : ByteSink.varintBytes(edge.count));
  }

  private void writeRecord(Edge edge, byte[] labels, Edge best, long block, boolean last)
      throws IOException {
    long offset = offsetOf(edge, block);
    int kind = kindOf(edge, offset);
    int weightCode = weightCodeOf(edge, best);
    int header =
        (last ? LAST : 0)
            | kind << KIND_SHIFT
            | weightCode << WEIGHT_SHIFT
            | Math.min(edge.labelLength, LONG_LABEL);
    out.writeFixed(header, 1);
    if (edge.labelLength >= LONG_LABEL) {
      out.writeVarint(edge.labelLength);
    }
    out.write(labels, edge.labelAt, edge.labelLength);
    out.writeFixed(
        weightCode == WEIGHT_DOUBLE ? Double.doubleToRawLongBits(edge.weight) : (int) edge.weight,
        PackedFormat.weightBytes(weightCode));
    if (kind == GENERAL) {
      writeGeneralTail(edge, offset);
    } else {
      out.writeFixed(
          offset | edge.count << PackedFormat.offsetBits(kind), PackedFormat.tailBytes(kind));
    }
  }

  /** A general record is a branch or has a value, so it always has an offset. */
  private void writeGeneralTail(Edge edge, long offset) throws IOException {
    out.writeFixed(edge.leaf ? FLAG_VALUE : FLAG_BRANCH, 1);
    out.writeVarint(offset);
    if (!edge.leaf) {
      out.writeVarint(edge.count);
    }
  }

  private static long offsetOf(Edge edge, long block) {
    return edge.position == Edge.NOWHERE ? 0 : block - edge.position;
  }

  private static int kindOf(Edge edge, long offset) {
    if (edge.leaf) {
      return offset == 0 ? PLAIN_LEAF : GENERAL;
    }
    if (offset < SMALL_LIMIT && edge.count < SMALL_LIMIT) {
      return SMALL_BRANCH;
    }
    return offset < LARGE_OFFSET_LIMIT && edge.count < LARGE_COUNT_LIMIT ? LARGE_BRANCH : GENERAL;
  }

  private static int weightCodeOf(Edge edge, Edge best) {
    if (edge.weight == best.weight && edge.target == best.target) {
      return WEIGHT_INHERITED;
    }
    int whole = (int) edge.weight;
    if (whole != edge.weight || whole >>> Short.SIZE != 0) {
      return WEIGHT_DOUBLE;
    }
    return whole >>> Byte.SIZE == 0 ? WEIGHT_BYTE : WEIGHT_SHORT;
  }
}
