package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;

/**
 * What building a segment may use.
 *
 * @param bufferBytes the heap for all its sorts together; what they cannot hold goes to scratch
 *     blobs
 */
public record Workspace(BlobStore blobs, int bufferBytes, StepCounter steps) {
  private static final BlobStore HEAP = new HeapBlobStore();

  /** A sorted run is far smaller than its buffer, so a small buffer saves heap even there. */
  private static final int HEAP_BUFFER_BYTES = 4 << 20;

  /** For a segment that stays on the heap. Building it takes a few times its own size. */
  static Workspace onHeap() {
    return new Workspace(HEAP, HEAP_BUFFER_BYTES, new StepCounter(StopCheck.NONE));
  }

  /** What each of the sorts that are open at once may hold. */
  int sortBytes() {
    return bufferBytes / 3;
  }
}
