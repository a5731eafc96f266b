package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Preparation;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The catalog's work on an upload ahead of its commit. It only saves time, so it is no part of the
 * replicated state: a node without it applies the change in full. Thread-safe.
 */
final class UploadPreparation implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UploadPreparation.class);

  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private @Nullable Preparation preparation;
  private boolean closed;

  /** Completes, never with a failure, when there is nothing more to wait for. */
  CompletableFuture<Void> ready() {
    return ready;
  }

  /** Waits for the change, and hands it to the catalog. */
  void begin(Callable<Change> source, Catalog catalog) {
    try {
      Change change = source.call();
      synchronized (this) {
        if (!closed) {
          preparation = catalog.prepare(change);
          var unused = preparation.ready().thenRun(() -> ready.complete(null));
        }
      }
    } catch (Exception | OutOfMemoryError e) {
      LOG.debug("Could not prepare a change; its commit will meet the same fault", e);
      ready.complete(null);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (preparation != null) {
      preparation.close();
    }
    ready.complete(null);
  }
}
