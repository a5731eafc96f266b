package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts entries, each in the place of the one that has its identity. Where the id alone counts, that
 * one may lie under another term, and its key is then deleted.
 */
abstract class Puts extends EntryEdit {
  final IndexOptions options;
  private final boolean keepWeights;

  private Puts(IndexOptions options, boolean keepWeights) {
    this.options = options;
    this.keepWeights = keepWeights;
  }

  /** The entries to put, in key order, each identity once. */
  abstract Scan scan();

  /** The one of them that has the identity of a leaf, which may be a deletion. */
  abstract @Nullable Leaf withIdentityOf(Leaf other);

  @Override
  final KeyChanges changes(Contents from, EditContext context) throws IOException {
    Tries old = from.tries();
    KeyChanges puts =
        keepWeights ? () -> KeyChanges.map(scan(), leaf -> withWeightIn(old, leaf)) : this::scan;
    if (options.identity() != Identity.ID) {
      return puts;
    }
    return KeyChanges.sorting(KeyChanges.map(scan(), leaf -> deletionIfRenamed(old, leaf)), context)
        .and(puts::scan);
  }

  @Override
  final @Nullable Leaf carryOver(Leaf write, Tries now) {
    Leaf own = withIdentityOf(write);
    if (own == null) {
      return write;
    }
    return keepWeights ? withWeightIn(now, own) : null;
  }

  /** A leaf with the weight that its entry has in some tries, or as it is if they lack it. */
  final Leaf withWeightIn(Tries tries, Leaf leaf) {
    Leaf old = Identities.find(tries, Identities.of(options, leaf.key()));
    return old == null ? leaf : new Leaf(leaf.key(), old.weight(), leaf.value());
  }

  private @Nullable Leaf deletionIfRenamed(Tries tries, Leaf leaf) {
    byte[] old = Identities.primaryKey(tries, Identities.of(options, leaf.key()));
    return old == null || Arrays.equals(old, leaf.key()) ? null : Leaf.deletion(old);
  }

  /** The entries of one request. */
  static final class Listed extends Puts {
    private final List<Leaf> sorted;

    /** By identity; empty where that is the key, and so can be searched for. */
    private final Map<ByteBuffer, Leaf> byId = new HashMap<>();

    Listed(List<Entry> entries, boolean keepWeights, IndexOptions options) {
      super(options, keepWeights);
      List<Leaf> leaves = new ArrayList<>(entries.size());
      for (Entry entry : entries) {
        options.checkEntry(entry, leaves.size());
        leaves.add(EntryLeaves.encode(entry, options.folding()));
      }
      if (options.identity() == Identity.ID) {
        leaves.forEach(leaf -> byId.put(identityOf(leaf), leaf));
        leaves = List.copyOf(byId.values());
      }
      sorted = LeafScan.sorted(leaves);
    }

    @Override
    boolean isListed() {
      return true;
    }

    @Override
    long count(Contents from) {
      return sorted.size();
    }

    @Override
    Scan scan() {
      return LeafScan.of(sorted);
    }

    @Override
    @Nullable Leaf withIdentityOf(Leaf other) {
      if (options.identity() == Identity.ID) {
        return byId.get(identityOf(other));
      }
      int at = Collections.binarySearch(sorted, other, LeafScan.BY_KEY);
      return at < 0 ? null : sorted.get(at);
    }

    private ByteBuffer identityOf(Leaf leaf) {
      return ByteBuffer.wrap(Identities.of(options, leaf.key()));
    }
  }

  /** The entries of a Load. */
  static final class Loaded extends Puts {
    private final Tries loaded;

    Loaded(Base base, boolean keepWeights) {
      super(base.options(), keepWeights);
      this.loaded = base.tries();
    }

    @Override
    boolean isListed() {
      return false;
    }

    @Override
    long count(Contents from) {
      return loaded.entries().count();
    }

    @Override
    Scan scan() {
      return loaded.entries().scan();
    }

    @Override
    @Nullable Leaf withIdentityOf(Leaf other) {
      return Identities.find(loaded, Identities.of(options, other.key()));
    }
  }
}
