package dev.prefixd.server.trie.edit;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The puts and deletions that turn a base's trie into a later version of it, in key order. The
 * subtrees that the two share are passed over, so the work is in proportion to the changes.
 */
public final class TrieDiff implements Supplier<@Nullable Leaf> {
  private final Path before;
  private final Path after;
  private final long sharedBelow;
  private boolean hasBefore;
  private boolean hasAfter;

  private TrieDiff(Trie base, Trie edited, long sharedBelow) {
    this.sharedBelow = sharedBelow;
    before = new Path(base.edges());
    after = new Path(edited.edges());
    hasBefore = before.nextEdge();
    hasAfter = after.nextEdge();
  }

  public static Scan between(Trie base, Trie edited) {
    return between(base, edited, Long.MAX_VALUE);
  }

  /** For any two tries, whose bytes are known to be the same only below a position. */
  public static Scan between(Trie earlier, Trie later, long sharedBelow) {
    return new LeafScan(new TrieDiff(earlier, later, sharedBelow));
  }

  @Override
  public @Nullable Leaf get() {
    while (hasBefore || hasAfter) {
      int order = !hasAfter ? -1 : !hasBefore ? 1 : compare();
      Leaf change = order < 0 ? stepBefore() : order > 0 ? stepAfter() : stepBoth();
      if (change != null) {
        return change;
      }
    }
    return null;
  }

  /** A path that the other starts with sorts first, and so is opened first. */
  private int compare() {
    return Arrays.compareUnsigned(before.key(), 0, before.length(), after.key(), 0, after.length());
  }

  private @Nullable Leaf stepBefore() {
    Leaf gone = open(before);
    hasBefore = before.nextEdge();
    return gone == null ? null : Leaf.deletion(gone.key());
  }

  private @Nullable Leaf stepAfter() {
    Leaf added = open(after);
    hasAfter = after.nextEdge();
    return added;
  }

  private @Nullable Leaf stepBoth() {
    boolean shared =
        before.edge().position() == after.edge().position()
            && before.edge().position() < sharedBelow
            && before.edge().weight() == after.edge().weight();
    Leaf old = shared ? null : open(before);
    Leaf now = shared ? null : open(after);
    hasBefore = before.nextEdge();
    hasAfter = after.nextEdge();
    return old == null || now == null || old.sameAs(now) ? null : now;
  }

  /** Returns a leaf, or goes below a branch. */
  private static @Nullable Leaf open(Path path) {
    if (path.edge().isLeaf()) {
      return path.leaf();
    }
    path.descend();
    return null;
  }
}
