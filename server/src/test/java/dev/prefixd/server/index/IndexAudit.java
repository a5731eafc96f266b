package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieAudit;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Checks the invariants of an index's contents, and of the tries and segments in them. */
final class IndexAudit {
  private IndexAudit() {}

  static void check(View view) throws IOException {
    Tries tries = view.contents().tries();
    List.of(tries.entries(), tries.tags(), tries.texts()).forEach(TrieAudit::check);

    List<Leaf> tags = new ArrayList<>();
    List<Leaf> texts = new ArrayList<>();
    SecondaryKeys keys = new SecondaryKeys(tries.options(), tags::add, texts::add);
    for (Scan scan = tries.entries().scan(); scan.next(); ) {
      keys.change(Leaf.deletion(scan.leaf().key()), scan.leaf());
    }
    assertHolds(tries.tags(), LeafScan.sorted(tags));
    assertHolds(tries.texts(), LeafScan.sorted(texts));

    if (tries.options().matching().byWords()) {
      SegmentAudit.check(tries, view.contents().segments());
    }
    assertThat(view.stats().pendingChanges())
        .isEqualTo(Iterables.size(view.pendingPuts()) + Iterables.size(view.pendingDeletions()));
  }

  private static void assertHolds(Trie trie, List<Leaf> leaves) {
    assertThat(trie.count()).as("secondary keys").isEqualTo(leaves.size());
    assertThat(leaves.stream().allMatch(leaf -> leaf.sameAs(trie.find(leaf.key())))).isTrue();
  }
}
