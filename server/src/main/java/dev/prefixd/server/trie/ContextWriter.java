package dev.prefixd.server.trie;

import java.io.IOException;
import java.util.Arrays;

/** Writes the contexts of {@link LeafAddresses} for a packed trie, and tells the addresses. */
final class ContextWriter {
  private static final long UNWRITTEN = -1;

  /** Takes the leaves in key order. */
  interface Listener {
    void leaf(double weight, long record, long context) throws IOException;
  }

  private ContextWriter() {}

  static void write(PackedTrie trie, ByteSink out, Listener listener) throws IOException {
    Path path = new Path(trie.root());
    // A block's context waits for its first leaf, since many blocks have only branches.
    long[] contexts = {UNWRITTEN};
    while (true) {
      PackedCursor edge = (PackedCursor) path.edge();
      int level = path.level();
      if (!edge.next()) {
        if (!path.ascend()) {
          return;
        }
      } else if (edge.leaf) {
        if (contexts[level] == UNWRITTEN) {
          contexts[level] = out.position();
          writeContext(path, edge, out);
        }
        listener.leaf(edge.weight, edge.record(), contexts[level]);
      } else {
        path.readLabel();
        path.descend();
        contexts = level + 1 < contexts.length ? contexts : Arrays.copyOf(contexts, 2 * level + 2);
        contexts[level + 1] = UNWRITTEN;
      }
    }
  }

  private static void writeContext(Path path, PackedCursor edge, ByteSink out) throws IOException {
    out.writeFixed(Double.doubleToRawLongBits(edge.blockWeight()), Double.BYTES);
    out.writeVarint(path.start());
    out.write(path.key(), 0, path.start());
    out.writeVarint(edge.block());
  }
}
