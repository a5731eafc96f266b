package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;

import dev.prefixd.server.trie.BlockWriter.Edge;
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

  private final ByteSink out;
  private final BlockWriter blocks;
  private final int targetWidth;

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

  /** A writer of values. */
  public PackedWriter(OutputStream out) {
    this(out, NO_TARGETS);
  }

  private PackedWriter(OutputStream out, int targetWidth) {
    this.out = new ByteSink(out);
    this.blocks = new BlockWriter(this.out, targetWidth);
    this.targetWidth = targetWidth;
  }

  /** A writer of pointers into a packed trie that has so many leaves. */
  public static PackedWriter ofPointers(OutputStream out, long leaves) {
    return new PackedWriter(out, EdgeNumbers.width(leaves));
  }

  /** Adds a leaf with a value. */
  public void add(byte[] key, int length, double weight, byte[] value) throws IOException {
    Edge leaf = addLeaf(key, length, weight, 0);
    if (value.length > 0) {
      leaf.position = out.position();
      out.writeVarint(value.length);
      out.write(value, 0, value.length);
    }
  }

  /** Lets the leaf added last be found by its ordinal. A trie with no such leaf is smaller. */
  public void markPointedTo() {
    edges[attached].pointedTo = true;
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
    out.writeFixed(targetWidth, Long.BYTES);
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
    leaf.pointedTo = false;
    leaf.position = Edge.NOWHERE;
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
    boolean pointedTo = best.pointedTo;
    for (int i = first + 1; i < attached; i++) {
      Edge edge = edges[i];
      count += edge.count;
      pointedTo |= edge.pointedTo;
      if (edge.outranks(best)) {
        best = edge;
      }
    }
    blocks.writeNumbers(edges, first, attached, count, pointedTo);
    long block = out.position();
    blocks.write(edges, first, attached, labels, best, count);
    Edge branch = edges[first];
    attached = first;
    labelsUsed = branch.labelAt;
    branch.leaf = false;
    branch.weight = best.weight;
    branch.target = best.target;
    branch.count = count;
    branch.pointedTo = pointedTo;
    branch.position = block;
    return branch;
  }
}
