package dev.prefixd.server.rpc;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.catalog.Outcome;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A log in memory whose writes, loaders and readiness a test can hold back. */
public final class SlowLog implements ChangeLog {
  public final AtomicInteger appended = new AtomicInteger();
  public final AtomicInteger openLoaders = new AtomicInteger();
  public final Set<String> loaderThreads = ConcurrentHashMap.newKeySet();
  volatile boolean serving = true;

  private final MemoryLog log = new MemoryLog();
  private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

  public void hold() {
    gate = new CompletableFuture<>();
  }

  public void release() {
    gate.complete(null);
  }

  @Override
  public Catalog catalog() {
    return log.catalog();
  }

  @Override
  public boolean isServing() {
    return serving;
  }

  @Override
  public CompletableFuture<Outcome> append(Change change, String requestId) {
    appended.incrementAndGet();
    return gate.thenCompose(open -> log.append(change, requestId));
  }

  @Override
  public Loader load(String index, boolean replace, boolean keepWeights) {
    noteThread();
    Loader loader = log.load(index, replace, keepWeights);
    openLoaders.incrementAndGet();
    return new Loader() {
      @Override
      public void add(List<dev.prefixd.server.model.Entry> entries) {
        noteThread();
        gate.join();
        loader.add(entries);
      }

      @Override
      public Outcome commit() {
        noteThread();
        return loader.commit();
      }

      @Override
      public void close() {
        noteThread();
        loader.close();
        openLoaders.decrementAndGet();
      }
    };
  }

  @Override
  public CompletableFuture<Void> compact(String index) {
    return log.compact(index);
  }

  @Override
  public void close() {
    release();
    log.close();
  }

  private void noteThread() {
    loaderThreads.add(Thread.currentThread().getName());
  }
}
