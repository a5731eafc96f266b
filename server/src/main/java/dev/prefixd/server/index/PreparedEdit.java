package dev.prefixd.server.index;

import java.io.IOException;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An edit that is worked out before its turn comes, so that applying it holds up no other write. It
 * is only ever a saving: if it fails or is overtaken, the edit is simply applied in full.
 *
 * <p>In a cluster its turn may come long after it is ready, so it keeps up with the writes until
 * then.
 */
public final class PreparedEdit implements AutoCloseable {
  private final Index index;
  private final Compactor compactor;
  private final @Nullable Function<View, @Nullable Edit> edits;
  private final boolean batch;
  private final CompletableFuture<Void> ready = new CompletableFuture<>();

  // Guarded by this.

  /** Completes when the background thread that has the rewrite gives it back. */
  private CompletableFuture<Void> work = CompletableFuture.completedFuture(null);

  private boolean keepingUp;
  private boolean committing;
  private boolean closed;
  private @Nullable Rewrite rewrite;
  private Reindex.@Nullable Obstructed refusal;
  private long startNanos;

  PreparedEdit(
      Index index,
      Compactor compactor,
      @Nullable Function<View, @Nullable Edit> edits,
      boolean batch) {
    this.batch = batch;
    this.index = index;
    this.compactor = compactor;
    this.edits = edits;
  }

  /** Completes, never with a failure, when there is no more to be gained by waiting. */
  public CompletableFuture<Void> ready() {
    return ready.copy();
  }

  /**
   * Applies the edit to an index, and waits for the work on it if that is under way.
   *
   * @return how many more entries the index has; empty if nothing has been applied
   * @throws RejectedException if the index is known to hold entries that rule the edit out
   */
  @SuppressWarnings("ReferenceEquality") // An index that was recreated is another.
  public OptionalLong commit(Index target, long revision) throws IOException {
    if (target != index) {
      return OptionalLong.empty();
    }
    CompletableFuture<Void> underWay;
    synchronized (this) {
      committing = true;
      underWay = work;
    }
    underWay.join();
    Rewrite finished;
    Reindex.Obstructed found;
    long start;
    synchronized (this) {
      finished = rewrite;
      rewrite = null;
      found = refusal;
      start = startNanos;
    }
    if (finished != null) {
      try {
        return index.commitChange(finished, revision, start);
      } catch (Reindex.Obstructed e) {
        found = e;
      } finally {
        end(finished);
      }
    }
    if (found != null && found.holdsFor(index.contents())) {
      throw found.answer();
    }
    return OptionalLong.empty();
  }

  /** Drops whatever has not been applied. Never blocks for long. */
  @Override
  public void close() {
    Rewrite finished;
    synchronized (this) {
      closed = true;
      finished = rewrite;
      rewrite = null;
    }
    if (finished != null) {
      end(finished);
    }
    ready.complete(null);
  }

  void start() {
    Function<View, @Nullable Edit> source = edits;
    if (source == null) {
      ready.complete(null);
    } else if (batch) {
      compactor.execute(Compactor.Job.BATCH, () -> run(source));
    } else {
      index
          .upkeep()
          .rewriteQueue()
          .edit(() -> compactor.execute(Compactor.Job.EDIT, () -> run(source)));
    }
  }

  /**
   * Starts to carry the latest writes over, if they have become too many to leave to the commit.
   */
  void review() {
    Rewrite waiting;
    synchronized (this) {
      waiting = keepingUp ? null : rewrite;
      keepingUp |= waiting != null;
    }
    if (waiting != null && waiting.isBehind()) {
      compactor.execute(Compactor.Job.CATCH_UP, this::keepUp);
    } else if (waiting != null) {
      synchronized (this) {
        keepingUp = false;
      }
    }
  }

  private void run(Function<View, @Nullable Edit> source) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    synchronized (this) {
      work = done;
      startNanos = System.nanoTime();
    }
    Rewrite finished = null;
    try {
      compactor.checkOpen();
      Runnable leavingBase = batch ? EditContext.UNHEARD : index.upkeep().rewriteQueue()::leaveBase;
      finished = index.rewrite(view -> isClosed() ? null : source.apply(view), leavingBase);
    } catch (IOException | RuntimeException | Error e) {
      note(e);
    }
    index.upkeep().watch(this);
    giveBack(finished, true, done);
    ready.complete(null);
  }

  private void keepUp() {
    CompletableFuture<Void> done = new CompletableFuture<>();
    Rewrite taken;
    synchronized (this) {
      taken = committing ? null : rewrite;
      if (taken == null) {
        return;
      }
      rewrite = null;
      work = done;
    }
    boolean sound = false;
    try {
      taken.keepUp();
      sound = true;
    } catch (IOException | RuntimeException | Error e) {
      note(e);
    }
    giveBack(taken, sound, done);
  }

  /** Applying the edit in full will meet any other fault too, and report it to the right caller. */
  private synchronized void note(Throwable failure) {
    refusal = failure instanceof Reindex.Obstructed found ? found : null;
    compactor.notePreparationFailed(index.name(), failure);
  }

  private void giveBack(@Nullable Rewrite taken, boolean sound, CompletableFuture<Void> done) {
    boolean kept;
    synchronized (this) {
      kept = taken != null && sound && !closed;
      rewrite = kept ? taken : null;
      keepingUp = false;
    }
    if (!kept) {
      end(taken);
    }
    done.complete(null);
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  private void end(@Nullable Rewrite finished) {
    index.upkeep().unwatch(this);
    if (finished != null) {
      index.abandon(finished);
    }
    if (!batch) {
      index.upkeep().rewriteQueue().endEdit();
    }
  }
}
