package dev.prefixd.server.trie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Checks a trie's invariants through its cursors. It recurses, so it is for shallow tries. */
public final class TrieAudit {
  private record Summary(long count, Leaf best) {}

  private final BiFunction<byte[], Cursor, Leaf> rankedBy;

  private TrieAudit(BiFunction<byte[], Cursor, Leaf> rankedBy) {
    this.rankedBy = rankedBy;
  }

  public static void check(Trie trie) {
    new TrieAudit((key, leaf) -> new Leaf(key, leaf.weight(), leaf.value())).checkRoot(trie);
  }

  public static void checkPointers(Trie pointers, Trie target) {
    new TrieAudit((key, leaf) -> leaf.leaf(key, target)).checkRoot(pointers);
  }

  private void checkRoot(Trie trie) {
    if (trie.isEmpty()) {
      assertThat(trie.root().next()).isFalse();
      assertThat(trie.count()).isZero();
    } else {
      assertThat(checkNode(trie::root, new byte[0]).count).isEqualTo(trie.count());
    }
  }

  private Summary checkNode(Supplier<Cursor> node, byte[] path) {
    record Edge(int firstByte, Summary below) {}
    List<Edge> edges = new ArrayList<>();
    for (Cursor edge = node.get(); edge.next(); ) {
      byte[] key =
          Arrays.copyOf(
              Path.appendLabel(path.clone(), path.length, edge), path.length + edge.labelLength);
      require(edge.firstByte() == (key[path.length] & 0xFF), "an edge starts with its first byte");
      for (int i = path.length; i < key.length; i++) {
        require((key[i] == Trie.END) == (edge.isLeaf() && i == key.length - 1), "END ends a leaf");
      }
      Summary below =
          edge.isLeaf()
              ? new Summary(edge.count(), rankedBy.apply(key, edge))
              : checkNode(() -> edge.children(null), key);
      require(edge.count() == below.count, "a branch counts its leaves");
      require(edge.weight() == below.best.weight(), "an edge has the best weight below it");
      require(
          edges.isEmpty() || edges.get(edges.size() - 1).firstByte < edge.firstByte(),
          "siblings are in byte order");
      edges.add(new Edge(edge.firstByte(), below));
    }
    require(edges.size() >= (path.length == 0 ? 1 : 2), "only the root may have a lone child");

    Cursor backwards = node.get();
    for (int i = edges.size() - 1; i >= 0; i--) {
      require(backwards.previous() && backwards.firstByte() == edges.get(i).firstByte, "previous");
    }
    require(!backwards.previous(), "previous ends");

    edges.sort((a, b) -> Leaf.compareRank(a.below.best, b.below.best));
    Cursor byRank = node.get();
    for (Edge expected : edges) {
      if (!expected.below.best.isDeletion()) {
        require(
            byRank.nextBest(Double.NEGATIVE_INFINITY) && byRank.firstByte() == expected.firstByte,
            "nextBest");
      }
    }
    require(!byRank.nextBest(Double.NEGATIVE_INFINITY), "nextBest ends");
    return new Summary(edges.stream().mapToLong(e -> e.below.count).sum(), edges.get(0).below.best);
  }

  /** Far cheaper than a described assertion, and it runs for every node. */
  private static void require(boolean holds, String invariant) {
    if (!holds) {
      throw new AssertionError("broken invariant: " + invariant);
    }
  }
}
