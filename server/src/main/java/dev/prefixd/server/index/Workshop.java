package dev.prefixd.server.index;

import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/** What the indexes of one catalog share in order to pack their bases. */
final class Workshop {
  final CompactionPolicy policy;
  final Executor executor;
  final BaseWriter writer;

  /** The heap that all the indexes' deltas hold. */
  final AtomicLong pendingBytes = new AtomicLong();

  private final List<Catalog.Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  Workshop(BlobStore blobs, CompactionPolicy policy, Executor executor) {
    this.policy = policy;
    this.executor = executor;
    this.writer = new BaseWriter(blobs, policy.sortBufferBytes(), this::checkOpen);
  }

  /** A base with the same entries, whose keys follow today's folding rules. */
  Base upToDate(Base base) throws IOException {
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

  void addListener(Catalog.Listener listener) {
    listeners.add(listener);
  }

  void announce(String index, long startNanos) {
    Duration took = Duration.ofNanos(System.nanoTime() - startNanos);
    listeners.forEach(listener -> listener.compacted(index, took));
  }

  void announceFailure(String index, Exception cause) {
    if (!closed) {
      listeners.forEach(listener -> listener.compactionFailed(index, cause));
    }
  }

  /** Makes whatever is packing a base stop soon. */
  void close() {
    closed = true;
  }

  void checkOpen() {
    if (closed) {
      throw new ClosedException();
    }
  }

  /** Not a {@link RejectedException}, which would be taken for a change's lasting answer. */
  static final class ClosedException extends RuntimeException {
    ClosedException() {
      super("the server is shutting down");
    }
  }
}
