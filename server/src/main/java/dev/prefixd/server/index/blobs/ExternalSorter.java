package dev.prefixd.server.index.blobs;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieWriter;
import dev.prefixd.server.trie.edit.MergedScan;
import dev.prefixd.server.trie.edit.SortBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Sorts more leaves than fit in memory; the last of a key wins. A full buffer becomes a trie in a
 * scratch blob, and those runs are then merged.
 */
public final class ExternalSorter implements AutoCloseable {
  private final BlobStore blobs;
  private final SortBuffer buffer;
  private final List<BlobStore.Blob> runs = new ArrayList<>();
  private final List<Trie> tries = new ArrayList<>();
  private boolean empty = true;

  public ExternalSorter(BlobStore blobs, int bufferBytes) {
    this.blobs = blobs;
    this.buffer = new SortBuffer(bufferBytes);
  }

  public void add(Leaf leaf) throws IOException {
    if (buffer.isFull()) {
      spill();
    }
    buffer.add(leaf.key(), leaf.weight(), leaf.value());
    empty = false;
  }

  public boolean isEmpty() {
    return empty;
  }

  /** Everything added, deletions too. Good until this is closed. */
  public Scan sorted() {
    List<Scan> newestFirst = new ArrayList<>(List.of(buffer.sort()));
    for (int i = tries.size() - 1; i >= 0; i--) {
      newestFirst.add(tries.get(i).scan());
    }
    return MergedScan.of(newestFirst, false);
  }

  @Override
  public void close() {
    runs.forEach(BlobStore.Blob::release);
    runs.clear();
  }

  private void spill() throws IOException {
    try (BlobStore.Writer blob = blobs.createScratch()) {
      StreamSink out = new StreamSink(blob);
      TrieWriter writer = new TrieWriter(out);
      for (Scan scan = buffer.sort(); scan.next(); ) {
        writer.add(scan.key(), scan.keyLength(), scan.weight(), scan.value());
      }
      Trie.Root root = writer.finish();
      root.writeTo(out);
      out.flush();
      BlobStore.Blob run = blob.finish();
      runs.add(run);
      tries.add(new Trie(run.bytes(), root, null));
    }
    buffer.clear();
  }
}
