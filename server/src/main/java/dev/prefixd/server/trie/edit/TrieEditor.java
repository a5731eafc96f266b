package dev.prefixd.server.trie.edit;

import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Shortcuts;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.TieOrder;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the next version of a trie by merging sorted puts and deletions into it. Only the blocks on
 * the way to a change are read, and they are written anew with true counts and best weights.
 *
 * <p>The three uses differ only in what becomes of a subtree or a value that no change touches:
 *
 * <ul>
 *   <li>{@link #edit} leaves it where it is.
 *   <li>{@link #repack} leaves it if it is in the base, and otherwise moves it to a new arena.
 *   <li>{@link #write} copies it, as plain bytes if it is in the base.
 * </ul>
 */
public final class TrieEditor {
  /** Hears of each change as it is merged. */
  public interface Listener {
    Listener NONE = change -> {};

    void merging(Scan change) throws IOException;
  }

  private final TrieWriter writer;
  private final Scan changes;
  private final Listener listener;

  /** Whatever lies below this position stays where it is. */
  private final long keptBelow;

  private boolean more;

  private TrieEditor(TrieWriter writer, Scan changes, Listener listener, long keptBelow) {
    this.listener = listener;
    this.writer = writer;
    this.changes = changes;
    this.keptBelow = keptBelow;
  }

  /** Applies changes, appending to an arena that continues the trie's bytes. */
  public static Trie edit(Trie trie, List<Leaf> changes, Arena arena) throws IOException {
    if (changes.isEmpty()) {
      return trie;
    }
    Trie.Root root =
        changes.size() == 1 && trie.ties() == null && Shortcuts.enabled()
            ? new BlockPatch(trie, changes.get(0).key()).apply(changes, arena)
            : editBelow(new Path(trie.edges()), trie.ties(), changes, arena);
    return new Trie(arena.bytes(), root, trie.ties());
  }

  /** The same trie, with the blocks that are not in its base moved to a new arena. */
  public static Trie repack(Trie trie, Arena arena) throws IOException {
    TrieEditor editor =
        new TrieEditor(arena.writer(), LeafScan.EMPTY, Listener.NONE, trie.bytes().length());
    Trie.Root root = editor.merge(new Path(trie.edges()), trie.ties());
    return new Trie(arena.bytes(), root, trie.ties());
  }

  /** Writes a whole trie with changes applied, followed by its root, and returns its count. */
  public static long write(Trie trie, Scan changes, Listener listener, StreamSink out)
      throws IOException {
    TrieEditor editor = new TrieEditor(new TrieWriter(out), changes, listener, 0);
    Trie.Root root = editor.merge(new Path(trie.edges()), trie.ties());
    root.writeTo(out);
    return root.count();
  }

  /** Applies changes that all lie below the node at which a path starts. */
  static Trie.Root editBelow(Path top, @Nullable TieOrder ties, List<Leaf> changes, Arena arena)
      throws IOException {
    return new TrieEditor(arena.writer(), LeafScan.of(changes), Listener.NONE, Long.MAX_VALUE)
        .merge(top, ties);
  }

  private Trie.Root merge(Path path, @Nullable TieOrder ties) throws IOException {
    writer.begin(ties, path.start());
    more = changes.next();
    while (path.nextEdge()) {
      int order = compareChangeWith(path);
      for (; order < 0; order = compareChangeWith(path)) {
        takeChange();
      }
      if (order > 0) {
        keepRun(path);
      } else if (path.edge().isLeaf()) {
        replace(path);
      } else {
        path.descend();
      }
    }
    while (more) {
      takeChange();
    }
    return writer.finish();
  }

  /** Whether the next change lies before an edge, on or below it (0), or after it. */
  private int compareChangeWith(Path path) {
    if (!more) {
      return 1;
    }
    int compared = Math.min(changes.keyLength(), path.length());
    return Arrays.compareUnsigned(changes.key(), 0, compared, path.key(), 0, compared);
  }

  private void takeChange() throws IOException {
    listener.merging(changes);
    if (changes.weight() != Leaf.DELETED) {
      writer.add(changes.key(), changes.keyLength(), changes.weight(), changes.value());
    }
    more = changes.next();
  }

  /** A change of weight alone keeps the value in place, so a click costs no heap for a record. */
  private void replace(Path path) throws IOException {
    Cursor leaf = path.edge();
    if (leaf.position() >= keptBelow
        || changes.weight() == Leaf.DELETED
        || !Arrays.equals(leaf.value(), changes.value())) {
      takeChange();
      return;
    }
    listener.merging(changes);
    writer.addReweighted(path, changes.weight());
    more = changes.next();
  }

  /** Keeps an edge that no change touches, and its siblings up to the next change. */
  private void keepRun(Path path) throws IOException {
    int start = path.start();
    boolean changeIsBelow =
        more
            && changes.keyLength() > start
            && Arrays.equals(changes.key(), 0, start, path.key(), 0, start);
    int bound = changeIsBelow ? changes.key()[start] & 0xFF : Cursor.NO_BYTE;
    Cursor edge = path.edge();
    for (boolean first = true; edge.isLeaf() || !isScattered(edge); first = false) {
      keep(path, first ? writer.sharedWithLast(path.key(), path.length()) : start);
      if (!edge.nextBelow(bound)) {
        return;
      }
      path.readLabel();
    }
    path.descend();
  }

  /** An arena's subtree lies among replaced blocks, so it is moved edge by edge. */
  private boolean isScattered(Cursor branch) {
    return branch.position() >= Math.max(keptBelow, branch.bytes().length());
  }

  private void keep(Path path, int shared) throws IOException {
    if (path.edge().position() < keptBelow) {
      writer.addInPlace(path, shared);
    } else {
      writer.addCopy(path, shared);
    }
  }
}
