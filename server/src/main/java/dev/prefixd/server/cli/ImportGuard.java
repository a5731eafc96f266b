package dev.prefixd.server.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Output;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * Makes an import that fails, or that a signal ends, leave nothing behind: neither an index that it
 * created, nor the part of its input that it had read.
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
  private boolean created;
  private boolean undone;

  ImportGuard(PrefixClient client, Index index, Output output) {
    this.client = client;
    this.index = index;
    this.output = output;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  synchronized void createIndex(IndexOptions options) {
    if (signalled.getCount() == 0) {
      throw interrupted();
    }
    client.createIndex(index.name(), options);
    created = true;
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
    created = false;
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
      output.note("prefixd: cannot delete the new index " + index.name() + ": " + e.getMessage());
    }
  }

  /** An index that has entries stays: somebody else has written to it, or the load did commit. */
  private synchronized void undo() {
    if (created) {
      created = false;
      if (index.info().entryCount() == 0) {
        undone = true;
        client.deleteIndex(index.name());
      }
    }
  }

  private static CommandFailure interrupted() {
    return new CommandFailure("interrupted; nothing was imported");
  }
}
