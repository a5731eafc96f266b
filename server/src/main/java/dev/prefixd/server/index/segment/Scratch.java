package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.StreamSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Bytes that are made alongside a segment, and read back before it is finished. */
final class Scratch implements AutoCloseable {
  private final BlobStore.Writer writer;
  final StreamSink sink;
  private BlobStore.@Nullable Blob blob;

  Scratch(BlobStore blobs) throws IOException {
    writer = blobs.createScratch();
    sink = new StreamSink(writer);
  }

  Bytes finish() throws IOException {
    sink.flush();
    blob = writer.finish();
    return blob.bytes();
  }

  /** Finishes it, and appends its bytes to another sink. */
  void copyTo(ByteSink out) throws IOException {
    Bytes bytes = finish();
    out.copy(bytes, 0, bytes.length());
  }

  @Override
  public void close() throws IOException {
    if (blob != null) {
      blob.release();
    }
    writer.close();
  }
}
