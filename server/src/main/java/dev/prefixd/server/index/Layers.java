package dev.prefixd.server.index;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.MergedScan;
import dev.prefixd.server.trie.Scan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The whole state of an index at one moment. Immutable.
 *
 * @param frozen what a compaction is packing into the next base; lies over the base
 * @param active takes the writes; lies over both
 * @param revision that of the last change
 */
public record Layers(Base base, Delta frozen, Delta active, long revision) {

  public static Layers of(Base base, long revision) {
    return new Layers(base, Delta.EMPTY, Delta.EMPTY, revision);
  }

  public IndexOptions options() {
    return base.options();
  }

  /** The layers that hold anything, the uppermost first. */
  public List<Layer> topDown() {
    if (frozen.isEmpty()) {
      return active.isEmpty() ? List.of(base) : List.of(active, base);
    }
    return List.of(active, frozen, base);
  }

  /** The entry with this primary key, if there is one. */
  public @Nullable Leaf find(byte[] key) {
    Leaf leaf = active.find(key);
    return leaf == null ? findBelowActive(key) : leaf.isDeletion() ? null : leaf;
  }

  public @Nullable Leaf findBelowActive(byte[] key) {
    Leaf leaf = frozen.find(key);
    return leaf == null ? base.primary().find(key) : leaf.isDeletion() ? null : leaf;
  }

  /** Whether a layer above {@code layer} has replaced or deleted this key. */
  @SuppressWarnings("ReferenceEquality") // A layer is its identity.
  public boolean isShadowed(byte[] key, Layer layer) {
    return layer != active
        && (active.find(key) != null || (layer == base && frozen.find(key) != null));
  }

  /** Whether a layer above {@code layer} holds anything. */
  @SuppressWarnings("ReferenceEquality") // A layer is its identity.
  public boolean mayShadow(Layer layer) {
    return layer != active && (!active.isEmpty() || (layer == base && !frozen.isEmpty()));
  }

  public long entries() {
    return base.entries() + frozen.primary().count() + active.primary().count();
  }

  public long pendingChanges() {
    return (long) frozen.changes() + active.changes();
  }

  public long pendingBytes() {
    return frozen.bytes() + active.bytes();
  }

  /** Every layer's leaves as one scan, with {@code above} laid over them. Deletions included. */
  public Scan scanUnder(Scan above) {
    List<Scan> scans = new ArrayList<>(List.of(above));
    topDown().forEach(layer -> scans.add(layer.primary().scan()));
    return MergedScan.of(scans, false);
  }

  /** The changes that are not in the base. */
  public Scan scanPending() {
    return MergedScan.of(List.of(active.primary().scan(), frozen.primary().scan()), false);
  }
}
