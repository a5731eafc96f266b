package dev.prefixd.server.index;

import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.MergedScan;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts and deletions in key order, of any number, which may be scanned more than once. */
interface KeyChanges extends AutoCloseable {
  Scan scan();

  /** Frees what a sort wrote. */
  @Override
  default void close() {}

  /** Leaves in any order, of which the last of a key wins. */
  static KeyChanges of(List<Leaf> leaves) {
    List<Leaf> sorted = LeafScan.sorted(leaves);
    return () -> LeafScan.of(sorted);
  }

  /** Likewise for a scan in any order, however long. */
  static KeyChanges sorting(Scan leaves, EditContext context) throws IOException {
    ExternalSorter sorter = context.writer().newSorter();
    try {
      while (leaves.next()) {
        context.checkWanted();
        sorter.add(leaves.leaf());
      }
    } catch (IOException | RuntimeException | Error e) {
      sorter.close();
      throw e;
    }
    return closing(sorter::sorted, sorter::close);
  }

  /** These changes, and some more of other keys. */
  default KeyChanges and(Supplier<Scan> more) {
    return closing(() -> MergedScan.of(List.of(more.get(), scan()), false), this::close);
  }

  /** What a function makes of a scan's leaves, without those for which it returns null. */
  static Scan map(Scan scan, Function<Leaf, @Nullable Leaf> function) {
    return new LeafScan(
        () -> {
          Leaf mapped = null;
          while (mapped == null && scan.next()) {
            mapped = function.apply(scan.leaf());
          }
          return mapped;
        });
  }

  private static KeyChanges closing(Supplier<Scan> scans, Runnable close) {
    return new KeyChanges() {
      @Override
      public Scan scan() {
        return scans.get();
      }

      @Override
      public void close() {
        close.run();
      }
    };
  }
}
