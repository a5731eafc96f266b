package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link MutableTrie}, with the edge that leads to it. Only the editor that made a node
 * changes it, and only until that editor publishes a trie.
 */
final class Node {
  static final Node[] NO_CHILDREN = {};

  /** Some key that starts with this node's path. Labels are slices of it, and never copied. */
  final byte[] key;

  /** The length of this node's path. */
  final int end;

  /** Stands for the editor that made it; null for a leaf, which never changes. */
  final @Nullable Object editor;

  /** The children's first bytes, so that a search reads no child. Replaced, never modified. */
  byte[] firstBytes;

  Node[] children;

  /** A leaf's own, or the best-ranked below a branch. */
  PendingLeaf best;

  /** That of {@link #best}, here to save a cache miss. */
  double weight;

  int count;

  Node(byte[] key, PendingLeaf leaf, int count) {
    this(key, key.length, null, Leaf.NO_VALUE, NO_CHILDREN, leaf, leaf.weight(), count);
  }

  private Node(
      byte[] key,
      int end,
      @Nullable Object editor,
      byte[] firstBytes,
      Node[] children,
      PendingLeaf best,
      double weight,
      int count) {
    this.key = key;
    this.end = end;
    this.editor = editor;
    this.firstBytes = firstBytes;
    this.children = children;
    this.best = best;
    this.weight = weight;
    this.count = count;
  }

  /** A branch at depth {@code end} of {@code child}'s path, with that child alone so far. */
  static Node above(Node child, int end, Object editor) {
    return new Node(
        child.key,
        end,
        editor,
        new byte[] {child.key[end]},
        new Node[] {child},
        child.best,
        child.weight,
        child.count);
  }

  boolean isLeaf() {
    return editor == null;
  }

  /** This branch if {@code owner} made it, or else a copy that it may change. */
  Node editableBy(Object owner) {
    return editor == owner
        ? this
        : new Node(key, end, owner, firstBytes, children.clone(), best, weight, count);
  }

  /** The place of the child that starts with {@code first}, or the complement of where it fits. */
  int indexOf(byte first) {
    int wanted = first & 0xFF;
    for (int i = 0; i < firstBytes.length; i++) {
      int found = firstBytes[i] & 0xFF;
      if (found >= wanted) {
        return found == wanted ? i : ~i;
      }
    }
    return ~firstBytes.length;
  }

  /**
   * False only if no key on or below this node has a {@linkplain Sieve#text text} at {@code from}.
   * It goes by first bytes, and reads one key at the end, since each label would be a cache miss.
   */
  boolean mayLeadTo(long text, int from) {
    int to = from + Long.BYTES - Long.numberOfLeadingZeros(text) / Byte.SIZE;
    Node node = this;
    while (node.end < to) {
      int place = node.indexOf((byte) (text >>> ((node.end - from) * Byte.SIZE)));
      if (place < 0) {
        return false;
      }
      node = node.children[place];
    }
    for (int at = from; at < to; at++) {
      if (node.key[at] != (byte) (text >>> ((at - from) * Byte.SIZE))) {
        return false;
      }
    }
    return true;
  }

  void insertChild(int index, Node child) {
    int size = children.length;
    byte[] bytes = new byte[size + 1];
    Node[] nodes = new Node[size + 1];
    copyAround(index, index, bytes, nodes, index + 1);
    bytes[index] = child.key[end];
    nodes[index] = child;
  }

  void removeChild(int index) {
    int size = children.length;
    copyAround(index, index + 1, new byte[size - 1], new Node[size - 1], index);
  }

  /** Takes {@code leaf}'s rank if it is the better. */
  void consider(Node leaf) {
    if (leaf.weight > weight || (leaf.weight == weight && Leaf.compareRank(leaf.best, best) < 0)) {
      best = leaf.best;
      weight = leaf.weight;
    }
  }

  void recomputeBest() {
    best = children[0].best;
    weight = children[0].weight;
    for (int i = 1; i < children.length; i++) {
      consider(children[i]);
    }
  }

  private void copyAround(int head, int tailFrom, byte[] bytes, Node[] nodes, int tailTo) {
    System.arraycopy(firstBytes, 0, bytes, 0, head);
    System.arraycopy(children, 0, nodes, 0, head);
    System.arraycopy(firstBytes, tailFrom, bytes, tailTo, children.length - tailFrom);
    System.arraycopy(children, tailFrom, nodes, tailTo, children.length - tailFrom);
    firstBytes = bytes;
    children = nodes;
  }
}
