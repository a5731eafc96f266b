package dev.prefixd.server.catalog;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;

/** A log that keeps nothing: it only puts the changes in order. */
public final class MemoryLog implements ChangeLog {
  private final Catalog catalog;
  private final ExecutorService applier = Executors.newSingleThreadExecutor(Daemons.named("apply"));

  public MemoryLog() {
    this(Catalog.inMemory());
  }

  public MemoryLog(Catalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public CompletableFuture<Outcome> append(Change change, String requestId) {
    RejectedException badKey = catalog.refusalOfKeys(change);
    return badKey != null
        ? CompletableFuture.failedFuture(badKey)
        : catalog.whenPrepared(change, () -> submit(change, requestId));
  }

  private CompletableFuture<Outcome> submit(Change change, String requestId) {
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    try {
      applier.execute(() -> apply(change, requestId, outcome));
    } catch (RejectedExecutionException e) {
      outcome.completeExceptionally(
          new RejectedException(Reason.UNAVAILABLE, "the server is shutting down", e));
    }
    return outcome;
  }

  @Override
  public Loader load(String index, boolean replace, boolean keepWeights) {
    return new PackingLoader(
        catalog.newBase(index),
        base -> append(new Change.Load(index, replace, keepWeights, base), ""));
  }

  @Override
  public CompletableFuture<Void> compact(String index) {
    return catalog.compact(index);
  }

  @Override
  public void close() {
    applier.shutdown();
    catalog.close();
    Uninterruptibles.awaitTerminationUninterruptibly(applier);
  }

  private void apply(Change change, String requestId, CompletableFuture<Outcome> outcome) {
    try {
      Write write = new Write(change, requestId, System.currentTimeMillis());
      outcome.complete(catalog.apply(catalog.revision() + 1, write));
    } catch (IOException e) {
      outcome.completeExceptionally(PackingLoader.unavailable(e));
    } catch (RuntimeException | Error e) {
      outcome.completeExceptionally(e);
    }
  }
}
