package dev.prefixd.server.cli.write;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Output;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Makes an import that fails, or that a signal ends, leave nothing behind: neither an index that it
 * created or changed, nor the part of its input that it had read.
 */
final class ImportGuard implements AutoCloseable {
  /** How long after the end of a pipe the JVM may take to act on the signal that ended it. */
  private static final Duration SIGNAL_DELAY = Duration.ofMillis(200);

  private final PrefixClient client;
  private final Index index;
  private final Output output;
  private final CountDownLatch signalled = new CountDownLatch(1);
  private final Thread hook = new Thread(this::onSignal, "prefixd-import-undo");

  // Guarded by this.
  private @Nullable Runnable reversal;
  private boolean undone;

  ImportGuard(PrefixClient client, Index index, Output output) {
    this.client = client;
    this.index = index;
    this.output = output;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  void createIndex(IndexOptions options) {
    prepare(
        () -> client.createIndex(index.name(), options), () -> client.deleteIndex(index.name()));
  }

  /** Changes the options of an index that is empty. */
  void updateIndex(IndexOptions before, IndexOptions options) {
    prepare(() -> index.update(options), () -> index.update(before));
  }

  /**
   * Throws unless the input may be committed. Ctrl-C reaches every process of a pipeline, and the
   * death of the one that feeds us looks just like the end of its data.
   */
  void inputEnded(boolean isPipe) {
    if (Uninterruptibles.awaitUninterruptibly(signalled, isPipe ? SIGNAL_DELAY : Duration.ZERO)) {
      throw interrupted();
    }
  }

  /** Says that the load has succeeded. */
  synchronized void keep() {
    if (undone) {
      throw interrupted();
    }
    reversal = null;
  }

  @Override
  public void close() {
    try {
      undo();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException alreadyRunning) {
        // It finds nothing left to undo.
      }
    }
  }

  private void onSignal() {
    signalled.countDown();
    try {
      undo();
    } catch (PrefixException e) {
      output.note(
          "prefixd: cannot undo the change to the index " + index.name() + ": " + e.getMessage());
    }
  }

  /** An index that has entries stays: somebody else has written to it, or the load did commit. */
  private synchronized void undo() {
    Runnable step = reversal;
    reversal = null;
    if (step != null && index.info().entryCount() == 0) {
      undone = true;
      step.run();
    }
  }

  private synchronized void prepare(Runnable change, Runnable reverse) {
    if (signalled.getCount() == 0) {
      throw interrupted();
    }
    change.run();
    reversal = reverse;
  }

  private static CommandFailure interrupted() {
    return new CommandFailure("interrupted; nothing was imported");
  }
}
