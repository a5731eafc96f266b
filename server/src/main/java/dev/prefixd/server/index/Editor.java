package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.TrieEditor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes one version of an index after another, in an arena of its own. For one thread at a time.
 */
final class Editor {
  /** About the heap that a leaf takes on its way into a trie, and there, besides its arrays. */
  static final int BYTES_PER_LEAF = 160;

  private final Arena arena;
  private Contents contents;

  /** Stops an edit whose keys would take too much of the heap. */
  private static final class TooLarge extends IOException {}

  /** Goes on from some contents, which stay as they are. */
  Editor(Contents from) {
    this(from, new Arena(from.bytes(), from.arenaBytes()));
  }

  private Editor(Contents from, Arena arena) {
    this.contents = from;
    this.arena = arena;
  }

  /** The same entries, in a new arena that holds no replaced blocks. */
  static Editor repacking(Contents from) throws IOException {
    Arena arena = new Arena(from.base().bytes());
    Tries tries =
        new Tries(
            from.options(),
            TrieEditor.repack(from.tries().entries(), arena),
            TrieEditor.repack(from.tries().tags(), arena),
            TrieEditor.repack(from.tries().texts(), arena),
            from.tries().hadFields());
    Segments segments = from.segments().repack(tries, arena);
    long live = arena.size() + segments.pendingBytes();
    return new Editor(
        new Contents(
            from.base(),
            tries,
            segments,
            arena.bytes(),
            arena.size(),
            live,
            from.pendingChanges(),
            from.pendingValueBytes()),
        arena);
  }

  Contents contents() {
    return contents;
  }

  /**
   * Applies puts and deletions that are distinct and in key order, all or none.
   *
   * @return false, with nothing applied, if what follows from them would take more than so many
   *     bytes
   */
  boolean apply(List<Leaf> changes, long maxBytes) throws IOException {
    Tries from = contents.tries();
    Segments.Changes filed =
        from.options().matching().byWords() ? contents.segments().newChanges() : null;
    List<Leaf> news = new ArrayList<>(changes.size());
    List<Leaf> tags = new ArrayList<>();
    List<Leaf> texts = new ArrayList<>();
    long[] room = {maxBytes};
    SecondaryKeys keys = new SecondaryKeys(from.options(), within(room, tags), within(room, texts));
    long pending = contents.pendingChanges();
    long valueBytes = contents.pendingValueBytes();
    boolean hadFields = from.hadFields();
    // If all pending changes are new entries, one that is absent now is absent from the base too.
    boolean onlyNew = pending == contents.entries() - contents.base().entries();
    try {
      for (Leaf change : changes) {
        Descent descent = new Descent(from.entries());
        Leaf old = descent.find(change.key());
        if (!old.sameAs(change)) {
          // The segments' batch keeps the old leaf, which may be far larger than its change.
          spend(room, filed == null ? 0 : old.value().length + filed.add(old, change));
          news.add(change);
          keys.change(old, change);
          hadFields = hadFields || EntryLeaves.hasFields(change.value());
          boolean asInBase = descent.isInBase() || (onlyNew && old.isDeletion());
          Leaf packed = asInBase ? old : contents.base().tries().entryOrDeletion(change.key());
          if (!packed.sameAs(old)) {
            pending--;
            valueBytes -= old.value().length;
          }
          if (!packed.sameAs(change)) {
            pending++;
            valueBytes += change.value().length;
          }
        }
      }
    } catch (TooLarge e) {
      return false;
    }

    Tries tries =
        new Tries(
            from.options(),
            TrieEditor.edit(from.entries(), news, arena),
            TrieEditor.edit(from.tags(), LeafScan.sorted(tags), arena),
            TrieEditor.edit(from.texts(), LeafScan.sorted(texts), arena),
            hadFields);
    Segments segments = filed == null ? contents.segments() : filed.apply(tries, arena);
    contents =
        new Contents(
            contents.base(),
            tries,
            segments,
            arena.bytes(),
            arena.size(),
            contents.repackedBytes(),
            pending,
            valueBytes);
    return true;
  }

  static long sizeOf(Leaf leaf) {
    return (long) BYTES_PER_LEAF + leaf.key().length + leaf.value().length;
  }

  private static SecondaryKeys.Sink within(long[] room, List<Leaf> leaves) {
    return leaf -> {
      spend(room, sizeOf(leaf));
      leaves.add(leaf);
    };
  }

  private static void spend(long[] room, long bytes) throws TooLarge {
    room[0] -= bytes;
    if (room[0] < 0) {
      throw new TooLarge();
    }
  }
}
