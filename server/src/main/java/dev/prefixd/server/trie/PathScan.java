package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/** A scan whose current leaf is the end of a path through one trie. */
public abstract class PathScan implements Scan {
  protected final Path path;

  protected PathScan(Path path) {
    this.path = path;
  }

  @Override
  public final byte[] key() {
    return path.key();
  }

  @Override
  public final int keyLength() {
    return path.length();
  }

  @Override
  public final double weight() {
    return path.edge().weight();
  }

  @Override
  public final byte @Nullable [] value() {
    return path.edge().value();
  }

  /** The leaf of {@code entries} that the current leaf, a pointer, names. */
  public final Leaf follow(Trie entries) {
    return path.edge().leaf(Leaf.NO_VALUE, entries);
  }
}
