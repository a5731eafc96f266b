package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What building a segment may use.
 *
 * @param bufferBytes sizes its sorts, which together hold up to one and a half times this; the rest
 *     goes to scratch blobs
 * @param helper runs {@link SideTask}s; null if the work must keep to one thread
 */
public record Workspace(
    BlobStore blobs, int bufferBytes, StepCounter steps, @Nullable Executor helper) {
  private static final BlobStore HEAP = new HeapBlobStore();

  /** A sorted run is far smaller than its buffer, so a small buffer saves heap even there. */
  private static final int HEAP_BUFFER_BYTES = 4 << 20;

  /** For a segment that stays on the heap. Building it takes a few times its own size. */
  static Workspace onHeap() {
    return new Workspace(HEAP, HEAP_BUFFER_BYTES, new StepCounter(StopCheck.NONE), null);
  }

  /** The same, for a thread with its own count of steps. */
  Workspace counting(StepCounter own) {
    return new Workspace(blobs, bufferBytes, own, helper);
  }

  /** For one of two jobs that run at once. */
  Workspace half() {
    return new Workspace(blobs, bufferBytes / 2, steps, helper);
  }

  /** What each of the sorts that are open at once may hold. */
  int sortBytes() {
    return bufferBytes / 3;
  }
}
