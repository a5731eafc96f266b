package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/** A scan whose current leaf is the end of a path through one trie, or lies below that. */
public abstract class PathScan implements Scan {
  private static final int OUTSIDE = -1;

  protected final Path path;

  /** The leaves below the path's edge, while they are taken without moving the path. */
  private @Nullable SubtreeScan below;

  /** The level below the branch whose leaves the path is moving through. */
  private int floor = OUTSIDE;

  protected PathScan(Path path) {
    this.path = path;
  }

  /** Moves to the first leaf of the path's edge, whose label has been read. */
  protected final void enter(boolean backwards) {
    if (path.edge().isLeaf()) {
      return;
    }
    if (!backwards && Shortcuts.enabled()) {
      below = new SubtreeScan(path.edge().subtree(path.key(), path.length()));
    } else {
      path.descend();
      floor = path.level();
    }
    nextWithin(backwards);
  }

  /** Moves to the next leaf of the edge last entered; or else back to that edge, and is false. */
  protected final boolean nextWithin(boolean backwards) {
    if (below != null) {
      if (below.next()) {
        return true;
      }
      below = null;
    } else if (floor != OUTSIDE) {
      if (path.nextLeaf(floor, backwards)) {
        return true;
      }
      path.ascend();
      floor = OUTSIDE;
    }
    return false;
  }

  @Override
  public final byte[] key() {
    return below == null ? path.key() : below.key();
  }

  @Override
  public final int keyLength() {
    return below == null ? path.length() : below.keyLength();
  }

  @Override
  public final double weight() {
    return below == null ? path.edge().weight() : below.weight();
  }

  @Override
  public final byte[] value() {
    return below == null ? path.edge().value() : below.value();
  }
}
