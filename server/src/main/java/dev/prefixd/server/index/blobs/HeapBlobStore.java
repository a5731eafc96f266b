package dev.prefixd.server.index.blobs;

import dev.prefixd.server.trie.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Keeps blobs on the heap, where the collector frees them. */
public final class HeapBlobStore implements BlobStore {
  @Override
  public Writer create() {
    return new HeapWriter();
  }

  @Override
  public Writer createScratch() {
    return create();
  }

  private record HeapBlob(Bytes bytes) implements Blob {
    @Override
    public void release() {}
  }

  /** Gathers chunks, since one growing array would end too large and could not pass 2 GiB. */
  private static final class HeapWriter extends Writer {
    private final List<byte[]> chunks = new ArrayList<>();
    private long length;

    @Override
    public void write(byte[] bytes, int offset, int count) {
      byte[] chunk = new byte[count];
      System.arraycopy(bytes, offset, chunk, 0, count);
      chunks.add(chunk);
      length += count;
    }

    @Override
    public Blob finish() throws IOException {
      return new HeapBlob(Bytes.of(length, this::join));
    }

    @Override
    public void close() {
      chunks.clear();
    }

    private ByteBuffer join(long from, int count) {
      ByteBuffer joined = ByteBuffer.allocate(count);
      long position = 0;
      for (byte[] chunk : chunks) {
        int skipped = (int) Math.max(0, Math.min(chunk.length, from - position));
        joined.put(chunk, skipped, Math.min(chunk.length - skipped, joined.remaining()));
        position += chunk.length;
      }
      return joined.flip();
    }
  }
}
