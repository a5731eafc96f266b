package dev.prefixd.bench.load;

import java.util.concurrent.CompletableFuture;

/** Sends one request, without waiting for its answer. */
@FunctionalInterface
public interface Call {
  CompletableFuture<?> start();
}
