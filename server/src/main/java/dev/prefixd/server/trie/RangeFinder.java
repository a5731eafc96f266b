package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * Finds the {@link PrefixRange}s of one packed trie. Nearly all prefixes lie in one scope, so the
 * way through that and through each byte that may follow it is found once, here. Immutable.
 */
final class RangeFinder {
  private final Bytes bytes;
  private final int targetWidth;
  private final byte[] usualScope;
  private final PrefixRange.Start root;

  /** By the byte after the scope. It is the root where no block starts just after that byte. */
  private final PrefixRange.Start[] starts = new PrefixRange.Start[1 << Byte.SIZE];

  /** All the leaves must be pointers, or marked as pointed to. */
  RangeFinder(Bytes bytes, int targetWidth, long rootBlock, long leaves, byte[] usualScope) {
    this.bytes = bytes;
    this.targetWidth = targetWidth;
    this.usualScope = usualScope;
    root = new PrefixRange.Start(rootBlock, 0, 0, leaves);
    PrefixRange range = new PrefixRange();
    byte[] path = Arrays.copyOf(usualScope, usualScope.length + 1);
    for (int next = 0; next < starts.length; next++) {
      path[usualScope.length] = (byte) next;
      boolean isBranch = range.find(bytes, targetWidth, root, path) && range.count > 1;
      starts[next] = isBranch && range.below().depth() == path.length ? range.below() : root;
    }
  }

  /** Sets a range to the leaves under a prefix; false if there are none. */
  boolean find(byte[] prefix, PrefixRange range) {
    return range.find(bytes, targetWidth, startOf(prefix), prefix);
  }

  private PrefixRange.Start startOf(byte[] prefix) {
    if (prefix.length <= usualScope.length) {
      return root;
    }
    for (int i = 0; i < usualScope.length; i++) {
      if (prefix[i] != usualScope[i]) {
        return root;
      }
    }
    return starts[prefix[usualScope.length] & 0xFF];
  }
}
