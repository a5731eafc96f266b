package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.PackingLoader;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.index.Compactor;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.FolderLock;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.FileBlobStore;
import dev.prefixd.server.store.format.LogWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The log of a single server, in a folder on its disk. A write is applied and answered only once it
 * would survive a power cut.
 */
public final class LocalLog implements ChangeLog {
  private static final Logger LOG = LoggerFactory.getLogger(LocalLog.class);

  private final Closeable lock;
  private final Workers workers;
  private final FileBlobStore blobs;
  private final Catalog catalog;
  private final Committer committer;
  private final Checkpointer checkpointer;
  private boolean closed;

  /** Recovers {@code folder}. It takes over {@code lock} and {@code workers} only if it returns. */
  LocalLog(
      Folder folder,
      Closeable lock,
      Function<FileBlobStore, Catalog> catalogs,
      Workers workers,
      Consumer<Duration> onFsync)
      throws IOException {
    this.lock = lock;
    this.workers = workers;
    this.blobs = new FileBlobStore(folder);
    this.catalog = catalogs.apply(blobs);
    Recovery.Result recovered;
    LogWriter writer;
    try {
      recovered = new Recovery(folder, blobs).into(catalog);
      writer = new LogWriter(folder, recovered.last(), onFsync);
    } catch (IOException | RuntimeException e) {
      catalog.close();
      throw e;
    }
    this.committer = new Committer(writer, catalog, blobs, workers);
    this.checkpointer = new Checkpointer(folder, blobs, committer, workers);
    scheduleCheckpoints(recovered.replayed());
  }

  private void scheduleCheckpoints(boolean replayed) {
    committer.onGrowth(checkpointer::logGrew);
    blobs.onRelease(checkpointer::request);
    catalog.addListener(
        new Compactor.Listener() {
          @Override
          public void compacted(String index, Duration took) {
            checkpointer.request();
          }

          @Override
          public void compactionFailed(String index, Exception cause) {
            LOG.warn(
                "cannot compact index {} ({}); its changes stay pending, and none is lost",
                index,
                StoreException.describe(cause));
          }
        });
    if (replayed || !blobs.released().isEmpty()) {
      checkpointer.request();
    }
  }

  public static LocalLog open(Path folder, CompactionPolicy policy) throws IOException {
    return open(folder, policy, took -> {});
  }

  /**
   * Creates the folder if need be, locks it, and recovers what it holds.
   *
   * @param onFsync told how long each fsync of the log took; must be quick
   * @throws StoreException if the folder is damaged, too new, held by another server or unusable
   */
  public static LocalLog open(Path folder, CompactionPolicy policy, Consumer<Duration> onFsync)
      throws IOException {
    FolderLock lock = FolderLock.acquire(folder);
    try {
      // The workers start no thread before their first task, so a failure leaves none to stop.
      return new LocalLog(
          new DiskFolder(folder),
          lock,
          blobs -> new Catalog(blobs, policy),
          Workers.threads(),
          onFsync);
    } catch (IOException e) {
      lock.close();
      throw StoreException.of("recover the data folder " + folder, e);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Whether this is a single server's data folder. */
  public static boolean holdsData(Path folder) {
    return Files.exists(folder.resolve(FileNames.CHECKPOINT));
  }

  /** Deletes a single server's files, but not the lock, which the caller holds. */
  public static void deleteData(Path folder) throws IOException {
    Folder files = new DiskFolder(folder);
    for (String name : files.list()) {
      if (FileNames.isData(name) || FileNames.isTemporary(name)) {
        files.delete(name);
      }
    }
    files.sync();
  }

  /** False once the log has failed, until a restart. Reads go on. */
  public boolean acceptsWrites() {
    return !committer.hasFailed();
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public CompletableFuture<Outcome> append(Change change, String requestId) {
    RejectedException badKey = catalog.refusalOfKeys(change);
    return badKey != null
        ? CompletableFuture.failedFuture(badKey)
        : catalog.whenPrepared(change, () -> committer.submit(change, requestId));
  }

  @Override
  public Loader load(String index, boolean replace, boolean keepWeights) {
    RejectedException refusal = committer.refusal();
    if (refusal != null) {
      throw refusal;
    }
    // The base is a durable file by the time that the log names it.
    Loader packing =
        new PackingLoader(
            catalog.newBase(index),
            base -> append(new Change.Load(index, replace, keepWeights, base), ""));
    return new LocalLoader(packing, committer);
  }

  @Override
  public CompletableFuture<Void> compact(String index) {
    RejectedException refusal = committer.refusal();
    if (refusal != null) {
      return CompletableFuture.failedFuture(refusal);
    }
    return catalog
        .compact(index)
        .exceptionallyCompose(
            e ->
                CompletableFuture.failedFuture(
                    cause(e) instanceof RejectedException rejected
                        ? committer.explain(rejected)
                        : e))
        .thenCompose(packed -> checkpointer.demand());
  }

  private static @Nullable Throwable cause(Throwable failure) {
    return failure instanceof CompletionException ? failure.getCause() : failure;
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (lock;
        committer) {
      committer.stop();
      catalog.close();
      checkpointer.close();
    } finally {
      workers.close();
    }
  }
}
