package dev.prefixd.server.index;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/** What the indexes of one catalog share in order to pack their bases. */
public final class Workshop {
  public final CompactionPolicy policy;
  public final Executor executor;
  public final BaseWriter writer;

  /** The heap that all the indexes' deltas hold. */
  public final AtomicLong pendingBytes = new AtomicLong();

  private final List<Catalog.Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  public Workshop(BlobStore blobs, CompactionPolicy policy, Executor executor) {
    this.policy = policy;
    this.executor = executor;
    this.writer = new BaseWriter(blobs, policy.sortBufferBytes(), this::checkOpen);
  }

  /** A base with the same entries, whose keys follow today's folding rules. */
  public Base upToDate(Base base) throws IOException {
    if (!base.isOutdated()) {
      return base;
    }
    try (BaseBuilder builder = new BaseBuilder(writer, base.options())) {
      for (Scan scan = base.primary().scan(); scan.next(); ) {
        builder.add(EntryCodec.decode(scan));
      }
      Base rebuilt = builder.finish();
      base.release();
      return rebuilt;
    }
  }

  public void addListener(Catalog.Listener listener) {
    listeners.add(listener);
  }

  public void announce(String index, long startNanos) {
    Duration took = Duration.ofNanos(System.nanoTime() - startNanos);
    listeners.forEach(listener -> listener.compacted(index, took));
  }

  public void announceFailure(String index, Exception cause) {
    if (!closed) {
      listeners.forEach(listener -> listener.compactionFailed(index, cause));
    }
  }

  /** Makes whatever is packing a base stop soon. */
  public void close() {
    closed = true;
  }

  public void checkOpen() {
    if (closed) {
      throw new ClosedException();
    }
  }

  /** Not a {@link RejectedException}, which would be taken for a change's lasting answer. */
  public static final class ClosedException extends RuntimeException {
    ClosedException() {
      super("the server is shutting down");
    }
  }
}
