package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.BaseBuilder;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.index.Compactor;
import dev.prefixd.server.index.Index;
import dev.prefixd.server.index.PreparedEdit;
import dev.prefixd.server.index.View;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All the indexes of a server, and the one place where changes apply to them: live, in recovery and
 * on a replica. Changes apply one at a time; reads never wait for them.
 */
public final class Catalog implements AutoCloseable {
  public static final String DEFAULT_INDEX = "default";

  private static final Duration TICK = Duration.ofSeconds(1);

  private final Compactor compactor;
  private final long maxInlineKeys;
  private final @Nullable ScheduledExecutorService timer;
  private final Indexes indexes = new Indexes();
  private final RevisionClock clock = new RevisionClock();
  private final RequestLedger requests = new RequestLedger();
  private final Queue<Prepared> preparations = new ConcurrentLinkedQueue<>();

  /** A catalog with background threads of its own. */
  public Catalog(BlobStore blobs, CompactionPolicy policy) {
    this(
        new Compactor(blobs, policy, null),
        Executors.newSingleThreadScheduledExecutor(Daemons.named("idle")));
  }

  /** A catalog that runs its background work on the caller's executor, and keeps no time. */
  public Catalog(BlobStore blobs, CompactionPolicy policy, Executor background) {
    this(new Compactor(blobs, policy, background), null);
  }

  private Catalog(Compactor compactor, @Nullable ScheduledExecutorService timer) {
    this.compactor = compactor;
    this.maxInlineKeys = compactor.policy().maxInlineKeys();
    this.timer = timer;
    indexes.add(emptyDefault(0));
    if (timer != null) {
      Daemons.repeat(timer, TICK, this::tick);
    }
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
    // In this order: contents read after a revision hold every change up to it.
    long reached = clock.now();
    return indexes.get(index).view(reached);
  }

  /** Every index, by name. */
  public List<IndexStats> stats() {
    return indexes.sorted().stream().map(index -> index.view(0).stats()).toList();
  }

  public RequestLedger requests() {
    return requests;
  }

  public void addListener(Compactor.Listener listener) {
    compactor.addListener(listener);
  }

  /**
   * Whether applying a change now would hold up other writes: because it is large, or because its
   * index has to make room first. A log should {@link #prepare} such a change.
   */
  public boolean needsPreparing(Change change) {
    Index index = indexes.find(change.index());
    long cost = index == null ? Cost.FREES : cost(change, index);
    return index != null
        && cost != Cost.FREES
        && (cost > maxInlineKeys || index.upkeep().isBehind());
  }

  /** Whether a change is bulk work by its own size, whatever room its index has. */
  public boolean isLarge(Change change) {
    Index index = indexes.find(change.index());
    return index != null && cost(change, index) > maxInlineKeys;
  }

  /** The answer to a change with a key that has no term, if its index needs one; else null. */
  public @Nullable RejectedException refusalOfKeys(Change change) {
    Index index = indexes.find(change.index());
    try {
      if (index == null || index.view(0).options().identity() != Identity.ID) {
        change.checkKeys(IndexOptions.DEFAULT);
      }
      return null;
    } catch (RejectedException e) {
      return e;
    }
  }

  /** Begins the heavy part of a change in the background. Never blocks. */
  public Preparation prepare(Change change) {
    Index index = indexes.find(change.index());
    long cost = index == null ? Cost.FREES : cost(change, index);
    if (index == null || cost == Cost.FREES) {
      return new Prepared(change, null);
    }
    boolean large = cost > maxInlineKeys;
    boolean batch = change instanceof Change.Put || change instanceof Change.Delete;
    Prepared prepared =
        new Prepared(
            change,
            index
                .upkeep()
                .prepare(
                    large ? view -> change.accept(new ChangeToEdit(view)).orElse(null) : null,
                    batch));
    if (large) {
      preparations.add(prepared);
    }
    return prepared;
  }

  /** Has a change submitted to its log at once, or if it is bulk work, once it is prepared. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail.
  public CompletableFuture<Outcome> whenPrepared(
      Change change, Supplier<CompletableFuture<Outcome>> submit) {
    if (!needsPreparing(change)) {
      return submit.get();
    }
    Preparation preparation = prepare(change);
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    preparation
        .ready()
        .thenCompose(ready -> submit.get())
        .whenComplete(
            (applied, failure) -> {
              preparation.close();
              if (failure == null) {
                outcome.complete(applied);
              } else {
                outcome.completeExceptionally(
                    failure instanceof CompletionException ? failure.getCause() : failure);
              }
            });
    return outcome;
  }

  /**
   * Applies a write, or gives the first answer if its request id is a repeat. The result depends on
   * the writes before it and on nothing else. A bulk change that was not prepared takes long.
   *
   * @param revision higher than any before
   * @throws RejectedException the write's answer: it has used up its revision and changed nothing
   * @throws IOException if a base could not be written: neither the write nor its revision counts
   */
  public synchronized Outcome apply(long revision, Write write) throws IOException {
    if (revision <= clock.now()) {
      throw new IllegalArgumentException("revision " + revision + " follows " + clock.now());
    }
    Change change = write.change();
    try (Prepared prepared = preparationOf(change)) {
      Outcome outcome = requests.find(write, this::entryOf);
      if (outcome == null) {
        compactor.checkOpen();
        boundMemory(change);
        PreparedEdit edit = prepared == null ? null : prepared.edit;
        outcome = change.accept(new Applier(indexes, compactor, revision, edit));
        requests.record(write, outcome);
      }
      clock.set(revision);
      return outcome;
    } catch (RejectedException e) {
      if (change instanceof Change.Load load) {
        load.base().release();
      }
      clock.set(revision);
      throw e;
    } catch (Compactor.ClosedException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Starts the base for a Load into an index. */
  public BaseBuilder newBase(String index) {
    return newBase(view(index).options());
  }

  public BaseBuilder newBase(IndexOptions options) {
    return compactor.newBase(options);
  }

  /** Completes once every change made to the index so far is packed. Never blocks. */
  public CompletableFuture<Void> compact(String name) {
    try {
      return indexes.get(name).upkeep().compact();
    } catch (RejectedException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** Notes that a second has passed, so that idle indexes pack their pending changes. */
  public void tick() {
    indexes.sorted().forEach(index -> index.upkeep().tick());
  }

  /** The catalog between two changes. */
  public synchronized Checkpoint checkpoint() {
    List<Checkpoint.IndexImage> images = new ArrayList<>();
    for (Index index : indexes.sorted()) {
      View view = index.view(0);
      images.add(
          new Checkpoint.IndexImage(
              index.name(),
              view.base(),
              view.pendingPuts(),
              view.pendingDeletions(),
              view.format()));
    }
    return new Checkpoint(clock.now(), images, requests.image());
  }

  /** Replaces the whole contents, at once. Takes over the checkpoint's bases. */
  public synchronized void restore(Checkpoint checkpoint) throws IOException {
    long revision = checkpoint.revision();
    Map<String, Index> restored = new HashMap<>();
    restored.put(DEFAULT_INDEX, emptyDefault(revision));
    for (Checkpoint.IndexImage image : checkpoint.indexes()) {
      Base base = compactor.upToDate(image.base());
      Index index = new Index(image.name(), base, revision, compactor);
      index.restore(image.puts(), image.deletions());
      restored.put(image.name(), index);
    }
    requests.restore(checkpoint.requests());
    indexes.replaceAll(restored);
    clock.set(revision);
  }

  /** Stops background work and waits for that. Views stay readable, and no base is released. */
  @Override
  public void close() {
    if (timer != null) {
      timer.shutdown();
    }
    compactor.close();
  }

  private long cost(Change change, Index index) {
    return change.accept(new Cost(index.view(0), maxInlineKeys));
  }

  private @Nullable Entry entryOf(Change.Increment increment) {
    try {
      return view(increment.index()).get(increment.key());
    } catch (RejectedException gone) {
      return null;
    }
  }

  private @Nullable Prepared preparationOf(Change change) {
    if (preparations.isEmpty()) {
      return null;
    }
    return preparations.stream().filter(p -> p.change.equals(change)).findFirst().orElse(null);
  }

  /**
   * Logs hold writers back before this is needed. It is for recovery, for a replica that is slower
   * than its leader, and for many indexes that each stay under their own limit.
   */
  private void boundMemory(Change change) throws IOException {
    if (!compactor.isCrowded()) {
      return;
    }
    Index target = indexes.find(change.index());
    // A change that frees memory must not wait for a compaction: it is how a full disk gets room.
    if (compactor.isFull() && target != null && cost(change, target) != Cost.FREES) {
      indexes.withMostPending().compactNow();
    } else {
      indexes.withMostPending().upkeep().compactIfFree();
    }
  }

  private Index emptyDefault(long revision) {
    return new Index(DEFAULT_INDEX, Base.empty(IndexOptions.DEFAULT), revision, compactor);
  }

  private final class Prepared implements Preparation {
    final Change change;
    final @Nullable PreparedEdit edit;

    Prepared(Change change, @Nullable PreparedEdit edit) {
      this.change = change;
      this.edit = edit;
    }

    @Override
    public CompletableFuture<Void> ready() {
      return edit == null ? CompletableFuture.completedFuture(null) : edit.ready();
    }

    @Override
    public void close() {
      preparations.remove(this);
      if (edit != null) {
        edit.close();
      }
    }
  }
}
