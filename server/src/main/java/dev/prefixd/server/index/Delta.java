package dev.prefixd.server.index;

import dev.prefixd.server.trie.KeyFilter;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.MutableTrie;
import dev.prefixd.server.trie.PendingLeaf;
import org.jspecify.annotations.Nullable;

/**
 * Recent puts and deletions, which shadow the layers below.
 *
 * @param filter has the keys of {@code primary}; null while they are too few to need one
 * @param changes how many leaves {@code primary} has
 * @param bytes an estimate of the heap that it holds
 * @param serials how many serial numbers its leaves have been given
 */
record Delta(
    MutableTrie primary,
    MutableTrie secondary,
    @Nullable KeyFilter filter,
    int changes,
    long bytes,
    int serials)
    implements Layer {

  static final Delta EMPTY = new Delta(MutableTrie.EMPTY, MutableTrie.EMPTY, null, 0, 0, 0);

  /** A leaf, its node, its arrays' headers, and its share of the branches above it. */
  private static final int BYTES_PER_CHANGE = 160;

  /** The same for a pointer, which has no leaf of its own, with a key of the usual length. */
  private static final int BYTES_PER_POINTER = 144;

  private static final int MAX_UNFILTERED = 64;
  private static final long FILTER_GROWTH = 128;

  boolean isEmpty() {
    return changes == 0;
  }

  /** The put or deletion of this primary key, if there is one. */
  @Nullable PendingLeaf find(byte[] key) {
    return filter == null || filter.mayContain(key) ? primary.find(key) : null;
  }

  /** Makes the next active delta of some layers, leaving them as they are. */
  static final class Editor {
    private final Layers layers;
    private final Delta from;
    private final CompactionPolicy policy;
    private final MutableTrie.Editor primary;
    private final MutableTrie.Editor secondary;
    private int changes;
    private long bytes;
    private int serials;

    Editor(Layers layers, CompactionPolicy policy) {
      this.layers = layers;
      this.from = layers.active();
      this.policy = policy;
      this.primary = from.primary.edit();
      this.secondary = from.secondary.edit();
      this.changes = from.changes;
      this.bytes = from.bytes;
      this.serials = from.serials;
    }

    /**
     * Puts or deletes a key that this editor has not had yet. False if that would grow the delta
     * too much, and the editor is then spoilt.
     */
    boolean apply(Leaf change) {
      byte[] key = change.key();
      PendingLeaf old = from.find(key);
      boolean shadows = old == null ? layers.findBelowActive(key) != null : old.shadows();
      if (old != null) {
        SecondaryKeys outdated = SecondaryKeys.of(old, layers.options());
        outdated.forEach(old.serial(), secondary::remove);
        changes--;
        bytes -= sizeOf(old, outdated);
      }
      if (change.isDeletion() && !shadows) {
        primary.remove(key);
        return true;
      }
      PendingLeaf leaf = new PendingLeaf(change, shadows, old == null ? serials++ : old.serial());
      SecondaryKeys pointers = SecondaryKeys.of(leaf, layers.options());
      changes++;
      bytes += sizeOf(leaf, pointers);
      if (bytes - from.bytes > policy.maxBytes()) {
        return false;
      }
      if (old == null && from.filter != null) {
        from.filter.add(key, key.length);
      }
      primary.put(key, leaf, leaf.netCount());
      pointers.forEach(leaf.serial(), pointer -> secondary.put(pointer, leaf, 1));
      return true;
    }

    Delta publish() {
      if (changes == 0) {
        return EMPTY;
      }
      MutableTrie keys = primary.publish();
      KeyFilter filter = from.filter;
      if (filter == null ? changes > MAX_UNFILTERED : filter.isCrowded()) {
        long threshold = policy.threshold(layers.base().entries());
        long most = Math.max(changes, Math.min(threshold, policy.maxBytes() / BYTES_PER_CHANGE));
        // The spare half is for keys that come and go, which a filter cannot forget.
        filter = new KeyFilter(keys, (int) Math.min(most + most / 2, FILTER_GROWTH * changes));
      }
      return new Delta(keys, secondary.publish(), filter, changes, bytes, serials);
    }

    private static long sizeOf(Leaf leaf, SecondaryKeys pointers) {
      byte[] value = leaf.value();
      long arrays = (long) leaf.key().length + (value == null ? 0 : value.length);
      return BYTES_PER_CHANGE + arrays + pointers.count() * BYTES_PER_POINTER + pointers.bulk();
    }
  }
}
