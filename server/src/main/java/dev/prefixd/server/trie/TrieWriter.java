package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.ByteSink.LONGS;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Streams ascending keys into blocks. A block is written after everything below it, so the writer
 * holds only the nodes along the last key, and its memory does not grow with the trie.
 */
public final class TrieWriter {
  private final ByteSink out;
  private @Nullable TieOrder ties;

  // The open nodes, the root first: how long each one's path is, and where its edges begin.
  private int[] nodeDepths = new int[16];
  private int[] nodeEdges = new int[16];
  private int openNodes = 1;

  // The open nodes' edges. The one at `attached` ends the last key, and has no label until the
  // next key shows where the two part.
  private PendingEdge[] edges = new PendingEdge[0];
  private int attached;
  private byte[] labels = new byte[256];
  private int labelsUsed;

  /** Without a leaf's END. */
  private byte[] lastPath = new byte[64];

  /** -1 before the first key. */
  private int lastLength = -1;

  public TrieWriter(ByteSink out) {
    this.out = out;
  }

  /** Starts afresh, on a trie or subtree whose keys all share their first {@code depth} bytes. */
  public void begin(@Nullable TieOrder order, int depth) {
    ties = order;
    nodeDepths[0] = depth;
    openNodes = 1;
    attached = 0;
    labelsUsed = 0;
    lastLength = -1;
  }

  public void add(byte[] key, int length, double weight, byte[] value) throws IOException {
    addLeaf(key, length, sharedWithLast(key, length), weight).position = positionOf(value);
  }

  /**
   * Adds the edge at the end of a path, and leaves all that is below it where it is.
   *
   * @param shared what {@link #sharedWithLast} would return for the path
   */
  public void addInPlace(Path path, int shared) throws IOException {
    addEdgeOf(path, shared).position = path.edge().position();
  }

  /** Adds the leaf at the end of a path with a new weight, and leaves its value where it is. */
  public void addReweighted(Path path, double weight) throws IOException {
    addLeaf(path.key(), path.length(), sharedWithLast(path.key(), path.length()), weight).position =
        path.edge().position();
  }

  /**
   * As {@link #addInPlace}, but with a copy of its value or its subtree, which must lie in one
   * piece.
   */
  public void addCopy(Path path, int shared) throws IOException {
    Cursor from = path.edge();
    PendingEdge edge = addEdgeOf(path, shared);
    if (from.isLeaf()) {
      edge.position = positionOf(from.value());
      return;
    }
    long start = from.subtreeStart();
    // Offsets are relative, so the bytes need no change.
    edge.position = out.position() + (from.position() - start);
    out.copy(from.bytes(), start, from.subtreeEnd());
  }

  /** How many bytes a path has in common with the last one, which it must come after. */
  public int sharedWithLast(byte[] path, int length) {
    if (lastLength < 0) {
      return 0;
    }
    int whole = edges[attached].count == 1 ? lastLength + 1 : lastLength;
    int shared = Arrays.mismatch(lastPath, 0, whole, path, 0, length);
    if (shared < 0 || Byte.compareUnsigned(lastPath[shared], path[shared]) > 0) {
      throw new IllegalArgumentException("keys must ascend");
    }
    return shared;
  }

  /** Writes the nodes that are still open. */
  public Trie.Root finish() throws IOException {
    if (lastLength < 0) {
      return Trie.Root.EMPTY;
    }
    closeNodesBelow(nodeDepths[0]);
    PendingEdge root = writeBlock(0);
    return new Trie.Root(root.position, root.weight, root.count);
  }

  private long positionOf(byte[] value) throws IOException {
    return value.length == 0 ? PendingEdge.NOWHERE : Records.writeValue(out, value);
  }

  private PendingEdge addLeaf(byte[] key, int length, int shared, double weight)
      throws IOException {
    PendingEdge leaf = addEdge(key, length, shared, weight, 1);
    lastLength--;
    if (ties != null) {
      leaf.tie = constant(Arrays.copyOfRange(key, ties.start(key), length));
    }
    return leaf;
  }

  private PendingEdge addEdgeOf(Path path, int shared) throws IOException {
    Cursor from = path.edge();
    if (from.isLeaf()) {
      return addLeaf(path.key(), path.length(), shared, from.weight());
    }
    PendingEdge branch = addEdge(path.key(), path.length(), shared, from.weight(), from.count());
    TieOrder order = ties;
    if (order != null) {
      Subtree subtree = from.subtree(path.key(), path.length());
      branch.tie = Suppliers.memoize(() -> subtree.bestKeyFrom(order, Records.NONE))::get;
    }
    return branch;
  }

  private PendingEdge addEdge(byte[] path, int length, int shared, double weight, long count)
      throws IOException {
    if (lastLength >= 0) {
      closeNodesBelow(shared);
    }
    if (lastPath.length < length) {
      lastPath = Arrays.copyOf(lastPath, length * 2);
    }
    copyLabel(path, shared, lastPath, shared, length - shared);
    lastLength = length;
    if (attached == edges.length) {
      edges = Arrays.copyOf(edges, attached * 2 + 16);
      Arrays.setAll(edges, i -> i < attached ? edges[i] : new PendingEdge());
    }
    PendingEdge edge = edges[attached];
    edge.weight = weight;
    edge.count = count;
    edge.tie = null;
    return edge;
  }

  /** Writes the nodes that no later key can reach, and leaves one open at {@code depth}. */
  private void closeNodesBelow(int depth) throws IOException {
    int end = lastLength;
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

  /** Gives the unlabelled edge the label {@code lastPath[from, to)}. */
  private void attach(int from, int to) {
    PendingEdge edge = edges[attached++];
    edge.labelAt = labelsUsed;
    edge.labelLength = to - from;
    labelsUsed += to - from;
    if (labels.length < labelsUsed) {
      labels = Arrays.copyOf(labels, labelsUsed * 2);
    }
    copyLabel(lastPath, from, labels, edge.labelAt, to - from);
  }

  /**
   * Writes the edges from {@code first} on, and puts the unlabelled edge to them in their place.
   */
  private PendingEdge writeBlock(int first) throws IOException {
    PendingEdge best = edges[first];
    long count = best.count;
    for (int i = first + 1; i < attached; i++) {
      count += edges[i].count;
      if (edges[i].outranks(best)) {
        best = edges[i];
      }
    }
    long block = BlockWriter.write(out, edges, first, attached, labels, best, count);
    PendingEdge branch = edges[first];
    attached = first;
    labelsUsed = branch.labelAt;
    branch.weight = best.weight;
    branch.tie = best.tie;
    branch.count = count;
    branch.position = block;
    return branch;
  }

  /** May overwrite a few bytes more. Most labels are short, and one move is faster than a call. */
  private static void copyLabel(byte[] from, int at, byte[] to, int toAt, int length) {
    if (length <= Long.BYTES && at <= from.length - Long.BYTES && toAt <= to.length - Long.BYTES) {
      LONGS.set(to, toAt, (long) LONGS.get(from, at));
    } else {
      System.arraycopy(from, at, to, toAt, length);
    }
  }

  private static Supplier<byte[]> constant(byte[] tie) {
    return () -> tie;
  }
}
