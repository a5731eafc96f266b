package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.MergedScan;
import dev.prefixd.server.trie.PackedTrie;
import dev.prefixd.server.trie.PackedWriter;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.SortBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Sorts more leaves than fit in memory; the last of a key wins. A full buffer becomes a packed trie
 * in a scratch blob, and those runs merge just as an index's layers do.
 */
final class ExternalSorter implements AutoCloseable {
  private final BlobStore blobs;
  private final SortBuffer buffer;
  private final List<BlobStore.Blob> runs = new ArrayList<>();

  ExternalSorter(BlobStore blobs, int bufferBytes) {
    this.blobs = blobs;
    this.buffer = new SortBuffer(bufferBytes);
  }

  void add(Leaf leaf) throws IOException {
    if (buffer.isFull()) {
      spill();
    }
    buffer.add(leaf.key(), leaf.weight(), Objects.requireNonNull(leaf.value()));
  }

  /** Everything added. Good until this is closed. */
  Scan sorted() throws IOException {
    List<Scan> newestFirst = new ArrayList<>(List.of(buffer.sort()));
    for (int i = runs.size() - 1; i >= 0; i--) {
      BlobStore.Blob run = runs.get(i);
      newestFirst.add(PackedTrie.open(run.bytes(), 0, run.bytes().length()).scan());
    }
    return MergedScan.of(newestFirst, false);
  }

  @Override
  public void close() {
    runs.forEach(BlobStore.Blob::release);
    runs.clear();
  }

  private void spill() throws IOException {
    try (BlobStore.Writer out = blobs.createScratch()) {
      PackedWriter run = new PackedWriter(out);
      for (Scan scan = buffer.sort(); scan.next(); ) {
        run.add(scan.key(), scan.keyLength(), scan.weight(), Objects.requireNonNull(scan.value()));
      }
      run.finish();
      runs.add(out.finish());
    }
    buffer.clear();
  }
}
