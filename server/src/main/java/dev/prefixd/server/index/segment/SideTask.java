package dev.prefixd.server.index.segment;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.query.StepCounter;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A job for a workspace's helper, whose threads are few and serve all Loads. */
final class SideTask implements AutoCloseable {
  interface Job {
    void run(StepCounter steps) throws IOException;
  }

  private final FutureTask<Boolean> task;
  private volatile boolean closed;

  SideTask(Workspace work, Job job) {
    StepCounter steps = work.steps().forAnotherThread(this::checkOpen);
    task =
        new FutureTask<>(
            () -> {
              checkOpen();
              job.run(steps);
              return true;
            });
    Objects.requireNonNull(work.helper()).execute(task);
  }

  /**
   * As {@link #await}, but runs the job here if the helper has not begun it. A job must use this
   * for those that it starts, or it might wait for its own thread.
   */
  void finish() throws IOException {
    task.run();
    await();
  }

  /** Returns once the job is done, or throws what it threw. */
  void await() throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(task);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw new AssertionError("a job throws no other exception", cause);
    }
  }

  /** Stops the job, and waits until it no longer uses what its owner is about to free. */
  @Override
  public void close() {
    closed = true;
    task.run();
    try {
      Uninterruptibles.getUninterruptibly(task);
    } catch (ExecutionException ignored) {
      // Either await has thrown it, or the owner is leaving with a failure of its own.
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new CancellationException();
    }
  }
}
