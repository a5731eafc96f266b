package dev.prefixd.server.index;

import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An edit that is worked out before its turn comes, so that applying it holds up no other write. It
 * is only ever a saving: if it fails or is overtaken, the edit is simply applied in full.
 */
public final class PreparedEdit implements AutoCloseable {
  private final Index index;
  private final Compactor compactor;
  private final @Nullable Function<View, @Nullable Edit> edits;
  private final boolean batch;
  private final CompletableFuture<Void> ready = new CompletableFuture<>();

  // Guarded by this.
  private boolean running;
  private boolean closed;
  private @Nullable Rewrite rewrite;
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
   */
  @SuppressWarnings("ReferenceEquality") // An index that was recreated is another.
  public OptionalLong commit(Index target, long revision) throws IOException {
    boolean begun;
    synchronized (this) {
      begun = running;
    }
    if (begun) {
      ready.join();
    }
    Rewrite finished;
    synchronized (this) {
      finished = target == index ? rewrite : null;
      if (finished != null) {
        rewrite = null;
      }
    }
    if (finished == null) {
      return OptionalLong.empty();
    }
    try {
      return index.commitChange(finished, revision, startNanos);
    } catch (RejectedException e) {
      // Which entry is to blame must not depend on when the snapshot was taken.
      return OptionalLong.empty();
    } finally {
      end(finished);
    }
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
    Function<View, @Nullable Edit> work = edits;
    if (work == null) {
      ready.complete(null);
    } else if (batch) {
      compactor.execute(Compactor.Job.BATCH, () -> run(work));
    } else {
      index.upkeep().takeTurn(() -> compactor.execute(Compactor.Job.EDIT, () -> run(work)));
    }
  }

  private void run(Function<View, @Nullable Edit> work) {
    synchronized (this) {
      running = true;
      startNanos = System.nanoTime();
    }
    Rewrite finished = null;
    try {
      compactor.checkOpen();
      finished = index.rewrite(view -> isClosed() ? null : work.apply(view));
    } catch (IOException | RuntimeException | Error e) {
      // Applying the edit in full will meet the same fault, and report it to the right caller.
      compactor.notePreparationFailed(index.name(), e);
    }
    boolean kept;
    synchronized (this) {
      kept = finished != null && !closed;
      rewrite = kept ? finished : null;
    }
    if (!kept) {
      end(finished);
    }
    ready.complete(null);
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  private void end(@Nullable Rewrite finished) {
    if (finished != null) {
      index.abandon(finished);
    }
    if (!batch) {
      index.upkeep().endTurn();
    }
  }
}
