package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.store.disk.Folder;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A {@link LocalLog} that does all its work on the test's thread, in a repeatable order. */
public final class SteppedLog {
  /** Compacts often, and spills even a small Load to sorted runs. */
  public static final CompactionPolicy EAGER = new CompactionPolicy(6, 8, 1 << 20, 1 << 10);

  public static final CompactionPolicy LAZY = new CompactionPolicy(1 << 20, 8, 1 << 30, 1 << 16);

  private final List<Runnable> commits = new ArrayList<>();
  private final List<Runnable> checkpoints = new ArrayList<>();
  private final LocalLog log;
  private boolean grouping;

  public SteppedLog(Folder folder, CompactionPolicy policy) throws IOException {
    log =
        new LocalLog(
            folder,
            () -> {},
            blobs -> new Catalog(blobs, policy, Runnable::run),
            new Steps(),
            took -> {});
  }

  /** What a server would serve after recovering {@code folder}. */
  public static Model recover(Folder folder) throws IOException {
    return new SteppedLog(folder, LAZY).contents();
  }

  public LocalLog log() {
    return log;
  }

  public Model contents() {
    return Model.of(log.catalog());
  }

  public Outcome write(Change change) {
    return write(change, "");
  }

  public Outcome write(Change change, String requestId) {
    return log.append(change, requestId).join();
  }

  public Outcome load(String index, boolean replace, List<Entry> entries) {
    return load(index, replace, false, entries);
  }

  Outcome load(String index, boolean replace, boolean keepWeights, List<Entry> entries) {
    try (ChangeLog.Loader loader = log.load(index, replace, keepWeights)) {
      loader.add(entries);
      return loader.commit();
    }
  }

  /** Commits all that {@code appends} submits as one group. */
  public void group(Runnable appends) {
    grouping = true;
    appends.run();
    grouping = false;
    runAll(commits);
  }

  CompletableFuture<Void> compact(String index) {
    CompletableFuture<Void> done = log.compact(index);
    runCheckpoints();
    return done;
  }

  /** Runs the checkpoints that the log has asked for so far. */
  public void runCheckpoints() {
    runAll(checkpoints);
  }

  private static void runAll(List<Runnable> tasks) {
    List<Runnable> due = List.copyOf(tasks);
    tasks.clear();
    due.forEach(Runnable::run);
  }

  private final class Steps implements Workers {
    @Override
    public void commit(Runnable task) {
      if (grouping) {
        commits.add(task);
      } else {
        task.run();
      }
    }

    @Override
    public void checkpoint(Runnable task, Duration delay) {
      checkpoints.add(task);
    }
  }
}
