package dev.prefixd.server.catalog;

import java.util.concurrent.CompletableFuture;

/**
 * The heavy part of a change, done in the background before the change enters the log. Applying an
 * equal change afterwards is then quick. It never alters a result.
 */
public interface Preparation extends AutoCloseable {
  /** Completes, never with a failure, when the change should be submitted. */
  CompletableFuture<Void> ready();

  /** Drops what has not been used. Until then, or until it is used, the index may not compact. */
  @Override
  void close();
}
