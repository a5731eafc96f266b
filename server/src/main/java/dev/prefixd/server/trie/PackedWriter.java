package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.FLAG_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.FLAG_TARGET;
import static dev.prefixd.server.trie.PackedFormat.FLAG_VALUE;
import static dev.prefixd.server.trie.PackedFormat.GENERAL;
import static dev.prefixd.server.trie.PackedFormat.KIND_SHIFT;
import static dev.prefixd.server.trie.PackedFormat.LARGE_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.LARGE_COUNT_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.LARGE_OFFSET_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.LAST;
import static dev.prefixd.server.trie.PackedFormat.LONG_LABEL;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGET;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.SMALL_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.SMALL_LIMIT;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_BYTE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_DOUBLE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_INHERITED;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_SHIFT;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_SHORT;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * Streams ascending keys into {@link PackedFormat}. It holds only the nodes along the last key, so
 * its memory does not grow with the trie.
 *
 * <p>The leaves of one trie are all values or all pointers.
 */
public final class PackedWriter {
  private static final long NOWHERE = -1;

  /** An edge whose subtree is written and whose own record is not yet. Reused. */
  private static final class Edge {
    int labelAt;
    int labelLength;
    boolean leaf;
    double weight;
    long target;
    long count;

    /** That of a branch's block or a leaf's value. */
    long position;
  }

  private final ByteSink out;

  // The open nodes, the root first: how long each one's path is, and where its edges begin.
  private int[] nodeDepths = new int[16];
  private int[] nodeEdges = new int[16];
  private int openNodes = 1;

  // The open nodes' edges. The one at `attached` ends the last key, and has no label until the
  // next key shows where the two part.
  private Edge[] edges = new Edge[0];
  private int attached;
  private byte[] labels = new byte[256];
  private int labelsUsed;

  private byte[] lastKey = new byte[64];
  private int lastLength;

  public PackedWriter(OutputStream out) {
    this.out = new ByteSink(out);
  }

  /** Adds a leaf with a value. */
  public void add(byte[] key, int length, double weight, byte[] value) throws IOException {
    Edge leaf = addLeaf(key, length, weight, NO_TARGET);
    if (value.length > 0) {
      leaf.position = out.position();
      out.writeVarint(value.length);
      out.write(value, 0, value.length);
    }
  }

  /** Adds a leaf that points to the leaf of another packed trie whose ordinal is {@code target}. */
  public void addPointer(byte[] key, int length, double weight, long target) throws IOException {
    addLeaf(key, length, weight, target);
  }

  /** Writes what is left and the footer, and returns the size of the trie in bytes. */
  public long finish() throws IOException {
    Edge root = new Edge();
    if (lastLength > 0) {
      closeNodesBelow(0);
      root = writeBlock(0);
    }
    out.writeFixed(root.position, Long.BYTES);
    out.writeFixed(Double.doubleToLongBits(root.weight), Long.BYTES);
    out.writeFixed(root.target, Long.BYTES);
    out.writeFixed(root.count, Long.BYTES);
    out.flush();
    return out.position();
  }

  private Edge addLeaf(byte[] key, int length, double weight, long target) throws IOException {
    if (lastLength > 0) {
      int shared = Arrays.mismatch(lastKey, 0, lastLength, key, 0, length);
      if (shared < 0 || Byte.compareUnsigned(lastKey[shared], key[shared]) > 0) {
        throw new IllegalArgumentException("keys must ascend");
      }
      closeNodesBelow(shared);
    }
    if (lastKey.length < length) {
      lastKey = new byte[length * 2];
    }
    System.arraycopy(key, 0, lastKey, 0, length);
    lastLength = length;

    if (attached == edges.length) {
      edges = Arrays.copyOf(edges, attached * 2 + 64);
      Arrays.setAll(edges, i -> i < attached ? edges[i] : new Edge());
    }
    Edge leaf = edges[attached];
    leaf.leaf = true;
    leaf.weight = weight;
    leaf.target = target;
    leaf.count = 1;
    leaf.position = NOWHERE;
    return leaf;
  }

  /** Writes the nodes that no later key can reach, and leaves one open at {@code depth}. */
  private void closeNodesBelow(int depth) throws IOException {
    int end = lastLength - 1;
    while (nodeDepths[openNodes - 1] > depth) {
      openNodes--;
      attach(nodeDepths[openNodes], end);
      writeBlock(nodeEdges[openNodes]);
      end = nodeDepths[openNodes];
    }
    if (nodeDepths[openNodes - 1] < depth) {
      if (openNodes == nodeDepths.length) {
        nodeDepths = Arrays.copyOf(nodeDepths, openNodes * 2);
        nodeEdges = Arrays.copyOf(nodeEdges, openNodes * 2);
      }
      nodeDepths[openNodes] = depth;
      nodeEdges[openNodes++] = attached;
    }
    attach(depth, end);
  }

  /** Gives the unlabelled edge the label {@code lastKey[from, to)}. */
  private void attach(int from, int to) {
    Edge edge = edges[attached++];
    edge.labelAt = labelsUsed;
    edge.labelLength = to - from;
    labelsUsed += to - from;
    if (labels.length < labelsUsed) {
      labels = Arrays.copyOf(labels, labelsUsed * 2);
    }
    System.arraycopy(lastKey, from, labels, edge.labelAt, to - from);
  }

  /**
   * Writes the edges from {@code first} on, and puts the unlabelled edge to them in their place.
   */
  private Edge writeBlock(int first) throws IOException {
    Edge best = edges[first];
    long count = best.count;
    for (int i = first + 1; i < attached; i++) {
      Edge edge = edges[i];
      count += edge.count;
      if (edge.weight > best.weight || (edge.weight == best.weight && edge.target < best.target)) {
        best = edge;
      }
    }
    long block = out.position();
    for (int i = first; i < attached; i++) {
      writeRecord(edges[i], best, block, i == attached - 1);
    }
    Edge branch = edges[first];
    attached = first;
    labelsUsed = branch.labelAt;
    branch.leaf = false;
    branch.weight = best.weight;
    branch.target = best.target;
    branch.count = count;
    branch.position = block;
    return branch;
  }

  private void writeRecord(Edge edge, Edge best, long block, boolean last) throws IOException {
    long offset = edge.position == NOWHERE ? 0 : block - edge.position;
    boolean ownTarget = edge.target != best.target;
    int kind = ownTarget ? GENERAL : kindOf(edge, offset);
    int weightCode = edge.weight == best.weight ? WEIGHT_INHERITED : codeOf(edge.weight);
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
      writeGeneralTail(edge, offset, ownTarget);
    } else {
      int offsetBits = kind == LARGE_BRANCH ? Integer.SIZE : Byte.SIZE;
      out.writeFixed(offset | edge.count << offsetBits, PackedFormat.tailBytes(kind));
    }
  }

  private void writeGeneralTail(Edge edge, long offset, boolean ownTarget) throws IOException {
    int contents = !edge.leaf ? FLAG_BRANCH : offset != 0 ? FLAG_VALUE : 0;
    out.writeFixed(contents | (ownTarget ? FLAG_TARGET : 0), 1);
    if (offset != 0) {
      out.writeVarint(offset);
    }
    if (!edge.leaf) {
      out.writeVarint(edge.count);
    }
    if (ownTarget) {
      out.writeVarint(edge.target);
    }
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

  private static int codeOf(double weight) {
    int whole = (int) weight;
    if (whole != weight || whole >>> Short.SIZE != 0) {
      return WEIGHT_DOUBLE;
    }
    return whole >>> Byte.SIZE == 0 ? WEIGHT_BYTE : WEIGHT_SHORT;
  }
}
