package dev.prefixd.server.catalog;

import dev.prefixd.server.model.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The one way that writes reach a {@link Catalog}: it makes each change durable, gives it a
 * revision, and applies it. Callers cannot tell memory, a local disk and a cluster apart.
 *
 * <p>Failures are {@link RejectedException}s. Futures may complete on the log's own threads, so
 * what depends on them must not block.
 */
public interface ChangeLog extends Closeable {
  /** What the changes apply to, and what reads are served from. */
  Catalog catalog();

  /**
   * Whether the catalog is fit to serve reads; false while a replica catches up. Cheap, and polled.
   */
  default boolean isServing() {
    return true;
  }

  /** What to tell a caller while {@link #isServing} is false. */
  default String whyNotServing() {
    return "the server is catching up with its cluster";
  }

  /** Submits any change but a Load. Never blocks. Completes once it is durable and applied. */
  CompletableFuture<Outcome> append(Change change, String requestId);

  /** Begins a Load. May block. */
  Loader load(String index, boolean replace, boolean keepWeights);

  default Loader load(String index, boolean replace) {
    return load(index, replace, false);
  }

  /** Compacts an index, and drops whatever of the log that makes needless. Never blocks. */
  CompletableFuture<Void> compact(String index);

  /** Finishes or fails the changes under way, and closes the catalog. */
  @Override
  void close() throws IOException;

  /** One Load under way. Its methods block, and are called by one thread at a time. */
  interface Loader extends AutoCloseable {
    void add(List<Entry> entries);

    /** Makes every entry visible at once. */
    Outcome commit();

    /** Discards the Load unless it was committed. */
    @Override
    void close();
  }
}
