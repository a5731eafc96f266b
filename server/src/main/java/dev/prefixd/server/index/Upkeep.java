package dev.prefixd.server.index;

import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one index is repacked or compacted, runs that in the background, and holds back the
 * writers who outrun it.
 *
 * <p>Compactions and {@linkplain PreparedEdit prepared edits} take {@link RewriteQueue}. A repack
 * is short, and runs beside either. So does a batch of puts or deletions, which the others can
 * carry over as they do any write.
 */
public final class Upkeep {
  private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

  private final Index index;
  private final Compactor compactor;

  private final RewriteQueue rewriteQueue = new RewriteQueue();

  /** The edits that are worked out, and wait for their place in the log. */
  private final List<PreparedEdit> watched = new CopyOnWriteArrayList<>();

  // All that follows is guarded by this.

  /** A compaction that has not begun, which all who ask for one meanwhile share. */
  private @Nullable CompletableFuture<Void> nextCompaction;

  private int compactions;
  private boolean repacking;
  private boolean releasing;
  private boolean paused;
  private final Deque<CompletableFuture<Void>> waitingForRoom = new ArrayDeque<>();

  /** The contents when a compaction last failed; null if the last one did not. */
  private @Nullable Contents failed;

  private @Nullable Contents atLastTick;
  private int idleTicks;
  private boolean stopped;

  Upkeep(Index index, Compactor compactor) {
    this.index = index;
    this.compactor = compactor;
  }

  /** Completes once every change made so far is packed. Never blocks. */
  public CompletableFuture<Void> compact() {
    CompletableFuture<Void> done;
    synchronized (this) {
      if (nextCompaction != null) {
        return nextCompaction.copy();
      }
      done = new CompletableFuture<>();
      nextCompaction = done;
      compactions++;
    }
    rewriteQueue.compaction(
        () -> compactor.execute(Compactor.Job.COMPACTION, () -> runCompaction(done)));
    return done.copy();
  }

  /** Starts a compaction, unless one is under way or the last has just failed. */
  @SuppressWarnings("FutureReturnValueIgnored") // Listeners hear of its failure.
  public void compactIfFree() {
    Contents now = index.contents();
    synchronized (this) {
      if (compactions > 0 || stopped || !compactor.policy.mayRetry(now, failed)) {
        return;
      }
    }
    compact();
  }

  /** Whether writes to this index should wait for its background work. */
  public synchronized boolean isBehind() {
    return !waitingForRoom.isEmpty() || lacksRoom();
  }

  /**
   * Begins to work out an edit in the background, once the index has room for it. Never blocks.
   *
   * @param edits makes the edit, and may do so more than once; null for a write that is small and
   *     need only wait for room
   * @param batch whether the edit lists its entries, and so need not wait for a turn
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Starting cannot fail.
  public PreparedEdit prepare(@Nullable Function<View, @Nullable Edit> edits, boolean batch) {
    PreparedEdit prepared = new PreparedEdit(index, compactor, edits, batch);
    CompletableFuture<Void> room = DONE;
    synchronized (this) {
      if (isBehind()) {
        room = new CompletableFuture<>();
        waitingForRoom.add(room);
      }
    }
    room.thenRun(prepared::start);
    review();
    return prepared;
  }

  /** To be called once a second. An index that nobody writes to packs what is pending. */
  @SuppressWarnings({
    "ReferenceEquality",
    "FutureReturnValueIgnored"
  }) // Any write makes new contents.
  public void tick() {
    Contents now = index.contents();
    synchronized (this) {
      boolean pending = !now.isPacked();
      idleTicks = pending && now == atLastTick && compactions == 0 ? idleTicks + 1 : 0;
      atLastTick = pending ? now : null;
      if (idleTicks < compactor.policy.idleSeconds(now)) {
        return;
      }
    }
    compact();
  }

  /** Starts whatever work is due, and lets waiting writers go on if they may. */
  void review() {
    Contents now = index.contents();
    if (compactor.policy.isCompactionDue(now)) {
      compactIfFree();
    }
    boolean repack;
    synchronized (this) {
      if (failed != null && !failed.base().equals(now.base())) {
        // It would keep a deleted file mapped, on a disk that is probably full.
        failed = null;
        atLastTick = null;
      }
      repack = !repacking && !stopped && compactor.policy.isRepackDue(now);
      repacking |= repack;
    }
    if (repack) {
      compactor.execute(Compactor.Job.REPACK, this::runRepack);
    }
    watched.forEach(PreparedEdit::review);
    releaseWriters();
  }

  /** Each stays in the queue until it has started, so that no later writer can overtake it. */
  private void releaseWriters() {
    CompletableFuture<Void> next;
    synchronized (this) {
      if (releasing || waitingForRoom.isEmpty() || lacksRoom()) {
        return;
      }
      releasing = true;
      next = waitingForRoom.peek();
    }
    while (next != null) {
      next.complete(null);
      synchronized (this) {
        waitingForRoom.remove();
        next = lacksRoom() ? null : waitingForRoom.peek();
        releasing = next != null;
      }
    }
  }

  void stop() {
    synchronized (this) {
      stopped = true;
    }
    review();
  }

  /** Holds back the writers who come within so many nanoseconds, unless they already are. */
  void pauseWriters(long nanos) {
    synchronized (this) {
      if (paused) {
        return;
      }
      paused = true;
    }
    compactor.executeLater(nanos, this::resumeWriters);
  }

  private void resumeWriters() {
    synchronized (this) {
      paused = false;
    }
    releaseWriters();
  }

  RewriteQueue rewriteQueue() {
    return rewriteQueue;
  }

  void watch(PreparedEdit edit) {
    watched.add(edit);
  }

  void unwatch(PreparedEdit edit) {
    watched.remove(edit);
  }

  /** But for a pause, waiting is of use only while some work is under way that will free memory. */
  private boolean lacksRoom() {
    return paused
        || ((repacking || compactions > 0) && compactor.policy.isBehind(index.contents()));
  }

  private void runCompaction(CompletableFuture<Void> done) {
    synchronized (this) {
      nextCompaction = null;
    }
    Throwable failure = run(view -> view.contents().isPacked() ? null : Edit.COMPACT);
    synchronized (this) {
      compactions--;
      failed = failure == null ? null : index.contents();
    }
    rewriteQueue.endCompaction();
    review();
    if (failure == null) {
      done.complete(null);
    } else {
      compactor.announceFailure(index.name(), failure);
      done.completeExceptionally(
          new RejectedException(
              RejectedException.Reason.UNAVAILABLE,
              "compaction failed: " + failure.getMessage(),
              failure));
    }
  }

  private void runRepack() {
    Throwable failure =
        run(view -> compactor.policy.isRepackDue(view.contents()) ? Edit.REPACK : null);
    synchronized (this) {
      repacking = false;
    }
    if (failure == null) {
      review();
    } else {
      // It needs only the heap, which a compaction frees.
      compactor.announceFailure(index.name(), failure);
      compactIfFree();
      releaseWriters();
    }
  }

  private @Nullable Throwable run(Function<View, @Nullable Edit> edits) {
    try {
      while (true) {
        compactor.checkOpen();
        long start = System.nanoTime();
        Rewrite rewrite = index.rewrite(edits, EditContext.UNHEARD);
        if (rewrite == null || index.commit(rewrite, start)) {
          return null;
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      if (e instanceof Compactor.ClosedException) {
        stop();
      }
      return e;
    }
  }
}
