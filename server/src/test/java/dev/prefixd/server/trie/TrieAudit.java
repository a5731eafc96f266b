package dev.prefixd.server.trie;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Checks a trie's invariants through its cursors. It recurses, so it is for shallow tries. */
public final class TrieAudit {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Summary(long count, double weight, byte[] tie) {}

  private TrieAudit() {}

  public static void check(Trie trie) {
    if (trie.isEmpty()) {
      require(!trie.edges().next(), "an empty trie has no edge");
    } else {
      Summary all = checkNode(trie, trie::edges, new byte[0]);
      require(all.count == trie.count() && all.weight == trie.root().weight(), "the root");
      requireMarked(
          trie,
          new Subtree(trie.bytes(), trie.root().position(), all.weight, all.count, new byte[0], 0),
          all);
    }
  }

  private static Summary checkNode(Trie trie, Supplier<Cursor> node, byte[] path) {
    List<Summary> below = new ArrayList<>();
    List<Integer> firstBytes = new ArrayList<>();
    for (Cursor edge = node.get(); edge.next(); ) {
      byte[] roomy = Arrays.copyOf(path, path.length + edge.labelLength() + Long.BYTES);
      edge.copyLabel(roomy, path.length);
      byte[] key = Arrays.copyOf(roomy, path.length + edge.labelLength());
      for (int i = path.length; i < key.length; i++) {
        require((key[i] == Trie.END) == (edge.isLeaf() && i == key.length - 1), "END ends a leaf");
      }
      require(edge.firstByte() == (key[path.length] & 0xFF), "an edge starts with its first byte");
      Summary summary =
          edge.isLeaf()
              ? new Summary(1, edge.weight(), tieOf(trie, key))
              : checkNode(trie, () -> edge.children(null), key);
      require(edge.count() == summary.count, "a branch counts its leaves");
      require(edge.weight() == summary.weight, "an edge has the best weight below it");
      require(
          firstBytes.isEmpty() || firstBytes.get(firstBytes.size() - 1) < edge.firstByte(),
          "siblings are in byte order");
      if (!edge.isLeaf()) {
        requireMarked(trie, edge.subtree(key, key.length), summary);
      }
      below.add(summary);
      firstBytes.add(edge.firstByte());
    }

    Cursor backwards = node.get();
    for (int i = below.size() - 1; i >= 0; i--) {
      require(backwards.previous() && backwards.firstByte() == firstBytes.get(i), "previous");
    }
    require(!backwards.previous(), "previous ends");

    Summary best =
        Collections.min(below, (a, b) -> Leaf.compareRank(a.weight, a.tie, b.weight, b.tie));
    return new Summary(below.stream().mapToLong(Summary::count).sum(), best.weight, best.tie);
  }

  private static void requireMarked(Trie trie, Subtree subtree, Summary best) {
    TieOrder order = trie.ties() == null ? any -> 0 : trie.ties();
    byte[] marked = subtree.bestKeyFrom(order, Records.NONE);
    require(Arrays.equals(marked, best.tie), "the best edges are marked");
  }

  static byte[] tieOf(Trie trie, byte[] key) {
    return Arrays.copyOfRange(key, trie.ties() == null ? 0 : trie.ties().start(key), key.length);
  }

  /** Far cheaper than a described assertion, and it runs for every node. */
  private static void require(boolean holds, String invariant) {
    if (!holds) {
      throw new AssertionError("broken invariant: " + invariant);
    }
  }
}
