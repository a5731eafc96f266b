package dev.prefixd.server.index;

import dev.prefixd.server.query.Meter;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Scratch;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Scratch blobs for one job, which are released together. What it is given is metered. */
final class BlobScratch implements Scratch, AutoCloseable {
  private final BlobStore blobs;
  private final int sortBufferBytes;
  private final Meter meter;
  private final List<Runnable> releases = new ArrayList<>();

  BlobScratch(BlobStore blobs, int sortBufferBytes, Meter meter) {
    this.blobs = blobs;
    this.sortBufferBytes = sortBufferBytes;
    this.meter = meter;
  }

  @Override
  public Sorter newSorter() {
    ExternalSorter sorter = new ExternalSorter(blobs, sortBufferBytes);
    releases.add(sorter::close);
    return new Sorter() {
      @Override
      public void add(Leaf leaf) throws IOException {
        meter.spend(1);
        sorter.add(leaf);
      }

      @Override
      public Scan sorted() throws IOException {
        return sorter.sorted();
      }
    };
  }

  @Override
  public Bytes keep(Contents contents) throws IOException {
    try (BlobStore.Writer out = blobs.createScratch()) {
      contents.writeTo(
          new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              meter.spend(length);
              out.write(bytes, offset, length);
            }
          });
      return keep(out.finish());
    }
  }

  /** Takes over a blob. */
  Bytes keep(BlobStore.Blob blob) {
    releases.add(blob::release);
    return blob.bytes();
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }
}
