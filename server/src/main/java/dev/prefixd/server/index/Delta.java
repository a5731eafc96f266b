package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.MutableTrie;
import dev.prefixd.server.trie.PendingLeaf;
import java.util.function.Predicate;

/**
 * Recent puts and deletions, which shadow the layers below.
 *
 * @param changes how many leaves {@code primary} has
 * @param bytes an estimate of the heap that it holds
 * @param serials how many serial numbers its leaves have been given
 */
record Delta(MutableTrie primary, MutableTrie secondary, int changes, long bytes, int serials)
    implements Layer {

  static final Delta EMPTY = new Delta(MutableTrie.EMPTY, MutableTrie.EMPTY, 0, 0, 0);

  /** A leaf, its node, its arrays' headers, and its share of the branches above it. */
  private static final int BYTES_PER_CHANGE = 160;

  /** The same for a pointer, which has no leaf of its own, with a key of the usual length. */
  private static final int BYTES_PER_POINTER = 144;

  boolean isEmpty() {
    return changes == 0;
  }

  /** Makes the next delta, leaving this one as it is. */
  static final class Editor {
    private final MutableTrie.Editor primary;
    private final MutableTrie.Editor secondary;
    private final IndexOptions options;
    private final Predicate<byte[]> existsBelow;
    private final long startBytes;
    private final long maxGrowth;
    private int changes;
    private long bytes;
    private int serials;

    Editor(Delta from, IndexOptions options, Predicate<byte[]> existsBelow, long maxGrowth) {
      this.primary = from.primary.edit();
      this.secondary = from.secondary.edit();
      this.options = options;
      this.existsBelow = existsBelow;
      this.startBytes = from.bytes;
      this.maxGrowth = maxGrowth;
      this.changes = from.changes;
      this.bytes = from.bytes;
      this.serials = from.serials;
    }

    /** Puts or deletes; false if that would grow the delta too much, and the editor is spoilt. */
    boolean apply(Leaf change) {
      PendingLeaf old = primary.find(change.key());
      boolean shadows = old == null ? existsBelow.test(change.key()) : old.shadows();
      if (old != null) {
        SecondaryKeys outdated = SecondaryKeys.of(old, options);
        outdated.forEach(old.serial(), secondary::remove);
        changes--;
        bytes -= sizeOf(old, outdated);
      }
      if (change.isDeletion() && !shadows) {
        primary.remove(change.key());
        return true;
      }
      PendingLeaf leaf = new PendingLeaf(change, shadows, old == null ? serials++ : old.serial());
      SecondaryKeys pointers = SecondaryKeys.of(leaf, options);
      changes++;
      bytes += sizeOf(leaf, pointers);
      if (bytes - startBytes > maxGrowth) {
        return false;
      }
      primary.put(leaf.key(), leaf, leaf.netCount());
      pointers.forEach(leaf.serial(), key -> secondary.put(key, leaf, 1));
      return true;
    }

    Delta publish() {
      return changes == 0
          ? EMPTY
          : new Delta(primary.publish(), secondary.publish(), changes, bytes, serials);
    }

    private static long sizeOf(Leaf leaf, SecondaryKeys pointers) {
      byte[] value = leaf.value();
      long arrays = (long) leaf.key().length + (value == null ? 0 : value.length);
      return BYTES_PER_CHANGE + arrays + pointers.count() * BYTES_PER_POINTER + pointers.bulk();
    }
  }
}
