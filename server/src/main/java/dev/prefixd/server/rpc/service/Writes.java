package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.model.Limits.MAX_ID_BYTES;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.memory.Lease;
import dev.prefixd.server.rpc.wire.Checks;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Admits any write but a Load to the log, or refuses them at once if they would pass a limit. */
public final class Writes {
  /** Roughly what the objects for one entry or key take, beside their text. */
  private static final int OVERHEAD_PER_ITEM = 96;

  /** The same for one tag or alias. */
  private static final int OVERHEAD_PER_TEXT = 48;

  private final Backend backend;
  private final Quota queuedWrites;
  private final Quota queuedBytes;

  /** How many CreateIndex writes are in the log for each name. Guarded by this. */
  private final Map<String, Integer> creations = new HashMap<>();

  public Writes(Backend backend) {
    this.backend = backend;
    this.queuedWrites = new Quota(backend.limits(), Limit.QUEUED_WRITES);
    this.queuedBytes = new Quota(backend.limits(), Limit.QUEUED_WRITE_BYTES);
  }

  /**
   * Returns the response to a write, or its failure.
   *
   * @param validation gives the change, or throws
   * @param response must not hold on to the request, which is far larger decoded than encoded
   */
  <R> CompletableFuture<R> submit(
      int requestBytes,
      String requestId,
      Supplier<Change> validation,
      Function<Outcome, R> response) {
    // A write stays queued even if its call is cancelled.
    Lease lease = Lease.retainCurrent();
    CompletableFuture<Outcome> outcome;
    try {
      Change change = validation.get();
      Checks.text("request_id", requestId, MAX_ID_BYTES);
      outcome = append(change, scoped(requestId, change), requestBytes + overhead(change));
    } catch (RuntimeException e) {
      outcome = CompletableFuture.failedFuture(e);
    }
    return outcome.whenComplete((done, failure) -> lease.release()).thenApply(response);
  }

  /**
   * Each index has request ids of its own, or a caller who is confined to one could use up
   * another's ids and learn of its writes. Logs and checkpoints store the result, so its form is
   * fixed.
   */
  private static String scoped(String requestId, Change change) {
    return requestId.isEmpty() ? "" : change.index() + "/" + requestId;
  }

  private CompletableFuture<Outcome> append(Change change, String requestId, long bytes) {
    ChangeLog log = backend.log();
    if (!requestId.isEmpty() && log.catalog().requests().isFull(System.currentTimeMillis())) {
      throw new RejectedException(
          RejectedException.Reason.RESOURCE_EXHAUSTED,
          "the server remembers as many request ids as its memory allows (-Xmx); retry shortly,"
              + " or put more entries in each write");
    }
    return holding(
        queuedWrites, 1, () -> holding(queuedBytes, bytes, () -> apply(log, change, requestId)));
  }

  private CompletableFuture<Outcome> apply(ChangeLog log, Change change, String requestId) {
    if (change instanceof Change.CreateIndex create) {
      checkSynonyms(log.catalog(), change.index(), create.options().synonyms());
    } else if (change instanceof Change.UpdateIndex update && update.synonyms() != null) {
      checkSynonyms(log.catalog(), change.index(), update.synonyms());
    }
    if (!(change instanceof Change.CreateIndex)) {
      return log.append(change, requestId);
    }
    String name = change.index();
    reserveIndex(log.catalog(), name);
    return thenAlways(() -> log.append(change, requestId), () -> releaseIndex(name));
  }

  /** An index may always keep as many as it has, so that a repeat gets its first answer. */
  private void checkSynonyms(Catalog catalog, String name, List<List<String>> synonyms) {
    long added = heapBytes(synonyms);
    long held = 0;
    for (IndexStats index : catalog.stats()) {
      long bytes = heapBytes(index.options().synonyms());
      held += bytes;
      added -= index.name().equals(name) ? bytes : 0;
    }
    long max = backend.memory().maxSynonymBytes();
    if (added > 0 && held + added > max) {
      throw new RejectedException(
          RejectedException.Reason.RESOURCE_EXHAUSTED,
          "the synonyms of all indexes would pass the %d MiB that the server's heap (-Xmx) allows"
              .formatted(max >> 20));
    }
  }

  /** Each word is held as it was given, and as a key. */
  private static long heapBytes(List<List<String>> synonyms) {
    return synonyms.stream()
        .flatMap(List::stream)
        .mapToLong(word -> 3L * (OVERHEAD_PER_TEXT + word.length()))
        .sum();
  }

  /** A name that is taken passes, so that it gets ALREADY_EXISTS, or a repeat its first answer. */
  private synchronized void reserveIndex(Catalog catalog, String name) {
    Set<String> names = new HashSet<>(creations.keySet());
    catalog.stats().forEach(index -> names.add(index.name()));
    if (names.add(name) && names.size() > backend.limits().get(Limit.INDEXES)) {
      throw backend.limits().exceeded(Limit.INDEXES);
    }
    creations.merge(name, 1, Integer::sum);
  }

  private synchronized void releaseIndex(String name) {
    creations.computeIfPresent(name, (key, count) -> count == 1 ? null : count - 1);
  }

  private static CompletableFuture<Outcome> holding(
      Quota quota, long amount, Supplier<CompletableFuture<Outcome>> write) {
    quota.acquire(amount);
    return thenAlways(write, () -> quota.release(amount));
  }

  private static CompletableFuture<Outcome> thenAlways(
      Supplier<CompletableFuture<Outcome>> write, Runnable release) {
    try {
      return write.get().whenComplete((outcome, failure) -> release.run());
    } catch (RuntimeException e) {
      release.run();
      throw e;
    }
  }

  private static long overhead(Change change) {
    if (change instanceof Change.Put put) {
      long texts = 0;
      for (Entry entry : put.entries()) {
        texts += entry.tags().size() + entry.aliases().size();
      }
      return (long) OVERHEAD_PER_ITEM * put.entries().size() + OVERHEAD_PER_TEXT * texts;
    }
    if (change instanceof Change.Update update) {
      return (long) OVERHEAD_PER_ITEM * update.updates().size();
    }
    long items = change instanceof Change.Delete delete ? delete.keys().size() : 1;
    return OVERHEAD_PER_ITEM * items;
  }
}
