package dev.prefixd.server.catalog;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.BaseBuilder;
import dev.prefixd.server.index.BlobStore;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.index.HeapBlobStore;
import dev.prefixd.server.index.Index;
import dev.prefixd.server.index.Layers;
import dev.prefixd.server.index.View;
import dev.prefixd.server.index.Workshop;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * All the indexes of a server, and the one place where changes apply to them: live, in recovery and
 * on a replica. Changes apply one at a time; reads never wait for them.
 */
public final class Catalog implements AutoCloseable {
  public static final String DEFAULT_INDEX = "default";

  /** Hears of new bases. It must be quick, and must not wait for a change or a checkpoint. */
  public interface Listener {
    /** An index has a new base, by a compaction or by a large change. */
    default void compacted(String index, Duration took) {}

    /** A compaction that nobody waited for has failed. Nothing is lost. */
    default void compactionFailed(String index, Exception cause) {}
  }

  private final Workshop workshop;
  private final @Nullable ExecutorService ownCompactor;
  private final RevisionClock clock = new RevisionClock();
  private final RequestLedger requests = new RequestLedger();

  /** Replaced, never modified. */
  private volatile Map<String, Index> indexes;

  /** A catalog with a compaction thread of its own. */
  public Catalog(BlobStore blobs, CompactionPolicy policy) {
    this(blobs, policy, newCompactor(), true);
  }

  /** A catalog that compacts on the caller's executor. */
  public Catalog(BlobStore blobs, CompactionPolicy policy, Executor compactor) {
    this(blobs, policy, compactor, false);
  }

  private Catalog(BlobStore blobs, CompactionPolicy policy, Executor compactor, boolean owned) {
    workshop = new Workshop(blobs, policy, compactor);
    ownCompactor = owned ? (ExecutorService) compactor : null;
    indexes = Map.of(DEFAULT_INDEX, newIndex(DEFAULT_INDEX, IndexOptions.DEFAULT, 0));
  }

  public static Catalog inMemory() {
    return new Catalog(new HeapBlobStore(), CompactionPolicy.forHeap());
  }

  /** The last revision applied; 0 in a new catalog. */
  public long revision() {
    return clock.now();
  }

  /** Completes, on the applying thread, once a revision is applied. Cancel it to stop waiting. */
  public CompletableFuture<Void> whenReached(long revision) {
    return clock.whenReached(revision);
  }

  /**
   * An index as it is now.
   *
   * @throws RejectedException if there is none of that name
   */
  public View view(String index) {
    // In this order: layers read after a revision hold every change up to it.
    long reached = clock.now();
    return view(index(index), reached);
  }

  /** Every index, by name. */
  public List<IndexStats> stats() {
    return sortedIndexes().stream().map(index -> view(index, 0).stats()).toList();
  }

  public RequestLedger requests() {
    return requests;
  }

  public void addListener(Listener listener) {
    workshop.addListener(listener);
  }

  /**
   * Applies a write, or gives the first answer if its request id is a repeat. The result depends on
   * the writes before it and on nothing else. It blocks while compaction catches up.
   *
   * @param revision higher than any before
   * @throws RejectedException the write's answer: it has used up its revision and changed nothing
   * @throws IOException if a base could not be written: neither the write nor its revision counts
   */
  public synchronized Outcome apply(long revision, Write write) throws IOException {
    if (revision <= clock.now()) {
      throw new IllegalArgumentException("revision " + revision + " follows " + clock.now());
    }
    try {
      Outcome outcome = requests.find(write);
      if (outcome == null) {
        if (!dropsPendingChanges(write.change())) {
          relieveMemory();
        }
        outcome = change(write.change(), revision);
        requests.record(write, outcome);
      }
      clock.set(revision);
      return outcome;
    } catch (RejectedException e) {
      if (write.change() instanceof Change.Load load) {
        load.base().release();
      }
      clock.set(revision);
      throw e;
    } catch (Workshop.ClosedException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Starts the base for a Load into an index. */
  public BaseBuilder newBase(String index) {
    return newBase(index(index).layers().options());
  }

  public BaseBuilder newBase(IndexOptions options) {
    return new BaseBuilder(workshop.writer, options);
  }

  /** Completes once every change made to the index so far is packed. Never blocks. */
  public CompletableFuture<Void> compact(String name) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    try {
      Index index = index(name);
      workshop.executor.execute(() -> compact(index, done));
    } catch (RejectedException e) {
      done.completeExceptionally(e);
    } catch (RejectedExecutionException e) {
      done.completeExceptionally(
          new RejectedException(Reason.UNAVAILABLE, "the server is shutting down", e));
    }
    return done;
  }

  /** The catalog between two changes. */
  public synchronized Checkpoint checkpoint() {
    return new Checkpoint(
        clock.now(), sortedIndexes().stream().map(IndexImages::capture).toList(), requests.image());
  }

  /** Replaces the whole contents, at once. Takes over the checkpoint's bases. */
  public synchronized void restore(Checkpoint checkpoint) throws IOException {
    long revision = checkpoint.revision();
    Map<String, Index> restored = new HashMap<>();
    restored.put(DEFAULT_INDEX, newIndex(DEFAULT_INDEX, IndexOptions.DEFAULT, revision));
    for (Checkpoint.IndexImage image : checkpoint.indexes()) {
      restored.put(image.name(), IndexImages.restore(image, revision, workshop));
    }
    requests.restore(checkpoint.requests());
    Map<String, Index> replaced = indexes;
    indexes = restored;
    clock.set(revision);
    replaced.values().forEach(Index::retire);
  }

  /** Stops compaction and waits for that. Views stay readable, and no base is released. */
  @Override
  public void close() {
    workshop.close();
    if (ownCompactor != null) {
      // Under the lock, so that no write is about to hand it a task.
      synchronized (this) {
        ownCompactor.shutdown();
      }
      Uninterruptibles.awaitTerminationUninterruptibly(ownCompactor);
    }
  }

  private Outcome change(Change change, long revision) throws IOException {
    workshop.checkOpen();
    if (change instanceof Change.CreateIndex create) {
      return createIndex(create.index(), create.options(), revision);
    }
    Index index = index(change.index());
    EntryChanges entries = new EntryChanges(index, revision);
    if (change instanceof Change.Put put) {
      return entries.put(put.entries());
    } else if (change instanceof Change.Increment increment) {
      return entries.increment(increment.key(), increment.delta());
    } else if (change instanceof Change.Delete delete) {
      return entries.delete(delete.keys());
    } else if (change instanceof Change.DeletePrefix delete) {
      return entries.deletePrefix(delete.prefix(), delete.all());
    } else if (change instanceof Change.Load load) {
      return entries.load(load.base(), load.replace(), workshop);
    } else if (change instanceof Change.DeleteIndex) {
      return deleteIndex(index, revision);
    }
    throw new AssertionError("unknown change " + change.getClass());
  }

  private Outcome createIndex(String name, IndexOptions options, long revision) {
    if (indexes.containsKey(name)) {
      throw new RejectedException(Reason.ALREADY_EXISTS, "index \"" + name + "\" already exists");
    }
    Map<String, Index> next = new HashMap<>(indexes);
    next.put(name, newIndex(name, options, revision));
    indexes = next;
    return new Outcome(revision, 0, 0, null);
  }

  private Outcome deleteIndex(Index index, long revision) {
    if (index.name().equals(DEFAULT_INDEX)) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT,
          "name: the index \"default\" cannot be deleted; delete all its entries instead");
    }
    Map<String, Index> next = new HashMap<>(indexes);
    next.remove(index.name());
    indexes = next;
    index.retire();
    return new Outcome(revision, 0, 0, null);
  }

  /** Such a change must not wait for a compaction: it is how a full disk gets room for one. */
  private static boolean dropsPendingChanges(Change change) {
    return change instanceof Change.DeleteIndex
        || (change instanceof Change.DeletePrefix delete
            && delete.all()
            && delete.prefix().isEmpty())
        || (change instanceof Change.Load load && load.replace());
  }

  /** Many indexes can together hold too much while each is under its own threshold. */
  private void relieveMemory() throws IOException {
    if (workshop.pendingBytes.get() > workshop.policy.maxTotalBytes()) {
      Collections.max(indexes.values(), Comparator.comparingLong(i -> i.layers().pendingBytes()))
          .compact();
    }
  }

  private static void compact(Index index, CompletableFuture<Void> done) {
    try {
      index.compact();
      done.complete(null);
    } catch (IOException | RuntimeException | Error e) {
      done.completeExceptionally(
          new RejectedException(Reason.UNAVAILABLE, "compaction failed: " + e.getMessage(), e));
    }
  }

  private Index index(String name) {
    Index index = indexes.get(name);
    if (index == null) {
      throw new RejectedException(
          Reason.NOT_FOUND, "index \"" + name + "\" does not exist; create it first");
    }
    return index;
  }

  private List<Index> sortedIndexes() {
    return indexes.values().stream().sorted(Comparator.comparing(Index::name)).toList();
  }

  private Index newIndex(String name, IndexOptions options, long revision) {
    return new Index(name, Base.empty(options), revision, workshop);
  }

  private static View view(Index index, long reached) {
    Layers layers = index.layers();
    return new View(index.name(), layers, Math.max(reached, layers.revision()));
  }

  private static ExecutorService newCompactor() {
    return Executors.newSingleThreadExecutor(Daemons.named("compaction"));
  }
}
