package dev.prefixd.server.trie;

import java.io.IOException;

/** Writes the edges of one node as a block: a {@link Directory} if it is large, and records. */
final class BlockWriter {
  private BlockWriter() {}

  /**
   * Writes {@code edges[from, to)}, and returns the position of the block.
   *
   * @param best the first of them in rank order
   * @param leaves how many are below them all
   */
  @SuppressWarnings("ReferenceEquality") // An edge is its identity.
  static long write(
      ByteSink out,
      PendingEdge[] edges,
      int from,
      int to,
      byte[] labels,
      PendingEdge best,
      long leaves)
      throws IOException {
    int size = to - from;
    int labelBytes = edges[to - 1].labelAt + edges[to - 1].labelLength - edges[from].labelAt;
    out.reserve(1 + labelBytes + size * (Records.MAX_OVERHEAD + Directory.BYTES_PER_EDGE));
    long block = out.position();
    int start = out.used();
    int listed = 0;
    if (leaves >= Directory.MIN_LEAVES) {
      listed = Directory.canList(size, labelBytes) ? size : 0;
      Directory.putRanks(out.buffer(), start, listed, edges, from);
      out.advance(Directory.recordsAt(start, listed, leaves) - start);
    }
    for (int place = 0; place < size; place++) {
      PendingEdge edge = edges[from + place];
      if (listed > 0) {
        int firstByte = edge.labelLength == 0 ? Trie.END : labels[edge.labelAt];
        Directory.putFirstByte(out.buffer(), start, place, firstByte);
        Directory.putOffset(out.buffer(), start, listed, place, out.used());
      }
      // Readers take the first edge that inherits for the best. Under a tie order it need not be.
      boolean inherits = edge == best || (edge.weight == best.weight && edge.tie == null);
      Records.write(out, edge, labels, block, inherits, place == size - 1);
    }
    return block;
  }
}
