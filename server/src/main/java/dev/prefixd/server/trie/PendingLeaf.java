package dev.prefixd.server.trie;

/** A leaf of a {@link MutableTrie}, which lies over older tries. */
public final class PendingLeaf extends Leaf {
  private final boolean shadows;
  private final int serial;

  /**
   * Copies a leaf.
   *
   * @param shadows whether the tries below hold this key
   * @param serial a number that no other key of its trie has
   */
  public PendingLeaf(Leaf leaf, boolean shadows, int serial) {
    super(leaf.key(), leaf.weight(), leaf.value());
    this.shadows = shadows;
    this.serial = serial;
  }

  public boolean shadows() {
    return shadows;
  }

  public int serial() {
    return serial;
  }

  /** What it adds to the number of keys in the tries below: 1, 0 or -1. */
  public int netCount() {
    return (isDeletion() ? 0 : 1) - (shadows ? 1 : 0);
  }
}
