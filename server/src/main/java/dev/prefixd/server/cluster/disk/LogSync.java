package dev.prefixd.server.cluster.disk;

import dev.prefixd.server.store.disk.DiskFolder;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.ratis.server.RaftServerConfigKeys;

/**
 * Syncs the folder of Ratis's log, which Ratis never does. It replaces its vote file by a rename,
 * and creates, renames and truncates segments. A power cut could undo any of that after the node
 * had acted on it. Thread-safe.
 */
public final class LogSync {
  private final Supplier<Path> folder;
  private Set<String> syncedNames = Set.of();
  private int flushesToSync;

  public LogSync(Supplier<Path> folder) {
    this.folder = folder;
  }

  /** Makes the vote, the list of members and the names of the segments durable. */
  public synchronized void sync() throws IOException {
    Path segments = folder.get();
    Set<String> names = names();
    for (String name : names) {
      if (!syncedNames.contains(name)) {
        syncIfPresent(segments.resolve(name));
      }
    }
    DiskFolder.sync(segments);
    if (syncedNames.isEmpty()) {
      // Ratis has made these too: the cluster's folder, and raft/ in the data folder.
      for (String parent : new String[] {"..", "../..", "../../.."}) {
        DiskFolder.sync(segments.resolve(parent).normalize());
      }
    }
    syncedNames = names;
  }

  /** Comes before Ratis syncs entries. Listing the folder costs far less than syncing it. */
  public synchronized void beforeFlush() throws IOException {
    if (flushesToSync > 0 || !names().equals(syncedNames)) {
      flushesToSync = Math.max(0, flushesToSync - 1);
      sync();
    }
  }

  /**
   * A truncation can replace a segment by another of the same name, which no listing shows. It
   * waits in Ratis's queue, so it is done within as many flushes as that holds tasks.
   */
  public synchronized void truncationQueued() {
    flushesToSync = RaftServerConfigKeys.Log.QUEUE_ELEMENT_LIMIT_DEFAULT + 2;
  }

  private Set<String> names() throws IOException {
    String[] names = folder.get().toFile().list();
    if (names == null) {
      throw new IOException("cannot list " + folder.get());
    }
    return Set.copyOf(Arrays.asList(names));
  }

  /** A segment that was truncated has a new name, and its new length is not yet durable. */
  private static void syncIfPresent(Path file) throws IOException {
    try {
      DiskFolder.sync(file);
    } catch (NoSuchFileException renamedOrDeleted) {
      // The next listing differs again.
    }
  }
}
