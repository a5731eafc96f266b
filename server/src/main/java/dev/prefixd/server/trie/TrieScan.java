package dev.prefixd.server.trie;

/** Every leaf of a trie. */
final class TrieScan extends PathScan {
  TrieScan(Trie trie) {
    super(new Path(trie.root()));
  }

  @Override
  public boolean next() {
    return path.nextLeaf(0, false);
  }
}
