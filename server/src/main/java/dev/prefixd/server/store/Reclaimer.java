package dev.prefixd.server.store;

import dev.prefixd.server.model.Daemons;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives the space of deleted files back a step at a time. Left to itself, the system frees a whole
 * file when its last name, handle and mapping are gone, and an fsync of the log waits for all of
 * that. So we keep a handle, and cut the file shorter and shorter before we close it.
 *
 * <p>Reading a mapping past the end of its file is fatal, so a file is cut only once the collector
 * has found every mapping of it unreachable. Files are known by their identity and not by name,
 * since a snapshot gives them a second one.
 */
final class Reclaimer {
  static final long STEP_BYTES = 4 << 20;

  /** One for the process, because a view may outlive the server that mapped its file. */
  static final Reclaimer SHARED =
      new Reclaimer(Executors.newSingleThreadExecutor(Daemons.named("reclaim")));

  private static final Logger LOG = LoggerFactory.getLogger(Reclaimer.class);

  private final Executor background;

  /** Guarded by this. */
  private final Map<Object, MappedFile> mapped = new HashMap<>();

  private static final class MappedFile {
    int mappings;
    Folder.@Nullable Handle deleted;
  }

  Reclaimer(Executor background) {
    this.background = background;
  }

  /** Keeps a file whole for as long as this mapping of it is reachable. */
  synchronized void keepWhile(Object identity, ByteBuffer mapping) {
    MappedFile file = mapped.computeIfAbsent(identity, key -> new MappedFile());
    file.mappings++;
    Mappings.CLEANER.register(mapping, () -> unmapped(identity, file));
  }

  /** Takes over the handle of a file that has no name any more. */
  synchronized void free(Object identity, Folder.Handle deleted) {
    MappedFile file = mapped.get(identity);
    if (file == null) {
      background.execute(() -> shrink(deleted));
    } else {
      file.deleted = deleted;
    }
  }

  private synchronized void unmapped(Object identity, MappedFile file) {
    if (--file.mappings == 0) {
      mapped.remove(identity);
      if (file.deleted != null) {
        free(identity, file.deleted);
      }
    }
  }

  private static void shrink(Folder.Handle file) {
    try (file) {
      for (long size = file.size(); size > 0; ) {
        size = Math.max(0, size - STEP_BYTES);
        file.truncate(size);
        // Else a file system with a journal would gather the steps into one commit.
        file.sync();
      }
    } catch (IOException e) {
      LOG.debug("cannot free a deleted file in steps, so it is freed at once", e);
    }
  }
}
