package dev.prefixd.server.trie.rank;

/**
 * A <em>route</em> lists the places of the edges from the top of a subtree down to one edge, in one
 * {@code long}. It is filled from the high bits on, each place in as few bits as its block needs.
 * Routes that differ are thus in key order, which settles most ties without reading a key.
 *
 * <p>The low byte says where the last place is. Places that find no room pile up in the byte above
 * it, which no comparison reads.
 */
final class Routes {
  static final long EMPTY = Long.SIZE - 1;

  /** Has no room, for a trie whose ties do not follow key order. */
  static final long NONE = Byte.SIZE;

  private static final int MAX_EDGES = 256;

  private Routes() {}

  /** The route to a place of a block that has at most so many edges. */
  static long extend(long route, int place, long edges) {
    int shift = Math.max(((int) route & 0xFF) - bitsFor(edges), Byte.SIZE);
    return sibling((route & ~0xFFL) | shift, place, edges);
  }

  /** The route to another place of the block in which a route ends. */
  static long sibling(long route, int place, long edges) {
    int shift = (int) route & 0xFF;
    long placeBits = (1L << bitsFor(edges)) - 1;
    return (route & ~(placeBits << shift)) | (long) place << shift;
  }

  /** What must be added to a route to make it that of the next place. */
  static long step(long route) {
    return 1L << (int) route;
  }

  /** Zero if the routes do not tell which edge has the lower keys. */
  static int compare(long route, long other) {
    return Long.compare(route >>> Short.SIZE, other >>> Short.SIZE);
  }

  private static int bitsFor(long edges) {
    return Long.SIZE - Long.numberOfLeadingZeros(Math.min(edges, MAX_EDGES) - 1);
  }
}
