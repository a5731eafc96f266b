package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.PathScan;
import dev.prefixd.server.trie.PendingLeaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.TrieAudit;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks the invariants of an index's layers, and of the tries in them. */
final class IndexAudit {
  private IndexAudit() {}

  static void check(View view) {
    Layers layers = view.layers();
    List<Layer> topDown = layers.topDown();
    for (int i = 0; i < topDown.size(); i++) {
      Layer layer = topDown.get(i);
      TrieAudit.check(layer.primary());
      TrieAudit.checkPointers(layer.secondary(), layer.primary());
      checkPointersAreExact(layer, layers.options());
      if (layer instanceof Delta delta) {
        checkShadows(delta, topDown.subList(i + 1, topDown.size()));
      }
    }
  }

  /** The secondary trie holds the keys of the layer's entries and no others. */
  private static void checkPointersAreExact(Layer layer, IndexOptions options) {
    Set<List<ByteBuffer>> expected = new HashSet<>();
    long ordinal = 0;
    for (Scan scan = layer.primary().scan(); scan.next(); ordinal++) {
      Leaf leaf = layer.primary().find(scan.leaf().key());
      SecondaryKeys.of(leaf, options)
          .forEach(
              leaf instanceof PendingLeaf pending ? pending.serial() : ordinal,
              key -> expected.add(pointer(key, leaf)));
    }
    Set<List<ByteBuffer>> found = new HashSet<>();
    for (PathScan scan = (PathScan) layer.secondary().scan(); scan.next(); ) {
      found.add(pointer(scan.leaf().key(), scan.follow(layer.primary())));
    }
    assertThat(found.equals(expected)).as("pointers are those of the entries").isTrue();
  }

  private static void checkShadows(Delta delta, List<Layer> below) {
    int changes = 0;
    for (Scan scan = delta.primary().scan(); scan.next(); changes++) {
      PendingLeaf leaf = delta.find(scan.leaf().key());
      assertThat(leaf).as("the filter passes every key").isNotNull();
      boolean existsBelow =
          below.stream()
              .map(layer -> layer.primary().find(leaf.key()))
              .filter(found -> found != null)
              .findFirst()
              .filter(found -> !found.isDeletion())
              .isPresent();
      assertThat(leaf.shadows()).isEqualTo(existsBelow);
      assertThat(existsBelow || !leaf.isDeletion()).as("a deletion deletes something").isTrue();
    }
    assertThat(delta.changes()).isEqualTo(changes);
  }

  private static List<ByteBuffer> pointer(byte[] key, Leaf target) {
    return List.of(ByteBuffer.wrap(key), ByteBuffer.wrap(target.key()));
  }
}
