package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.BaseRef;
import dev.prefixd.server.store.format.CheckpointFile;
import dev.prefixd.server.store.format.FileBlobStore;
import dev.prefixd.server.store.format.LogFileHeader;
import dev.prefixd.server.store.format.LogFileReader;
import dev.prefixd.server.store.format.LogFileReader.Ending;
import dev.prefixd.server.store.format.LogWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rebuilds a catalog from a data folder. It verifies every file before it changes any, and a crash
 * at any point leaves a folder that recovers to the same state.
 */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private static final Checkpoint NEW_FOLDER =
      new Checkpoint(
          0,
          List.of(
              new Checkpoint.IndexImage(
                  Catalog.DEFAULT_INDEX,
                  Base.empty(IndexOptions.DEFAULT),
                  List.of(),
                  List.of(),
                  1)),
          RequestLedger.Image.EMPTY);

  private final Folder folder;
  private final FileBlobStore blobs;
  private final Map<BaseRef, Base> loads = new HashMap<>();

  /**
   * @param replayed whether the log held anything, which a checkpoint could now drop
   */
  record Result(Ending last, boolean replayed) {}

  Recovery(Folder folder, FileBlobStore blobs) {
    this.folder = folder;
    this.blobs = blobs;
  }

  /**
   * Writes the files that make {@code checkpoint}, whose bases are there already, a data folder.
   */
  static void install(Checkpoint checkpoint, Folder folder) throws IOException {
    LogWriter.createLogFile(folder, checkpoint.revision() + 1, checkpoint.format());
    CheckpointFile.write(checkpoint, folder, FileNames.CHECKPOINT);
  }

  Result into(Catalog catalog) throws IOException {
    List<String> names = folder.list();
    if (names.contains(FileNames.CLUSTER_MARKER)) {
      throw new StoreException(
          "%s marks the folder of a cluster member. Start it with its --node-id and --peers, or give --data another folder"
              .formatted(folder.path().resolve(FileNames.CLUSTER_MARKER)));
    }
    if (!names.contains(FileNames.CHECKPOINT) && isNew(names)) {
      install(NEW_FOLDER, folder);
    }
    Checkpoint checkpoint = CheckpointFile.read(folder, FileNames.CHECKPOINT, blobs::open);
    List<Ending> log = verifyLog(checkpoint.revision() + 1);
    List<String> needless = needlessLogFiles(names, log);

    // What we have read may be in the page cache only. Nothing may rest on it until it is durable.
    folder.sync();
    for (Ending logFile : log) {
      settle(logFile);
    }
    for (String name : needless) {
      folder.delete(name);
    }
    blobs.deleteUnopened();

    catalog.restore(checkpoint);
    for (Ending logFile : log) {
      LogFileReader.read(
          folder,
          logFile.header().firstRevision(),
          this::openLoad,
          (revision, write) -> replay(catalog, revision, write));
    }
    LOG.info(
        "recovered {} at revision {}; {} writes came from the log",
        folder.path(),
        catalog.revision(),
        catalog.revision() - checkpoint.revision());
    return new Result(log.get(log.size() - 1), catalog.revision() > checkpoint.revision());
  }

  /** A first start that was interrupted leaves at most the first log file, with nothing in it. */
  private boolean isNew(List<String> names) throws IOException {
    for (String name : names) {
      boolean data = FileNames.isData(name) && !(name.equals(FileNames.logFile(1)) && isBare(name));
      if (data || FileNames.isBase(FileNames.permanent(name))) {
        return false;
      }
    }
    return true;
  }

  private List<Ending> verifyLog(long firstRevision) throws IOException {
    List<Ending> log = new ArrayList<>();
    for (long next = firstRevision; ; ) {
      Ending ending = LogFileReader.read(folder, next, this::openLoad, (revision, write) -> {});
      log.add(ending);
      if (!ending.sealed()) {
        return log;
      }
      next = ending.nextRevision();
    }
  }

  /** Those that the checkpoint covers, and those that were created and then never used. */
  private List<String> needlessLogFiles(List<String> names, List<Ending> log) throws IOException {
    Set<String> inUse = log.stream().map(Ending::fileName).collect(Collectors.toSet());
    List<String> needless =
        names.stream().filter(name -> FileNames.isLogFile(name) && !inUse.contains(name)).toList();
    Ending last = log.get(log.size() - 1);
    for (String name : needless) {
      long revision = FileNames.firstRevision(name);
      boolean covered = revision < log.get(0).header().firstRevision();
      if (!covered && (revision > last.nextRevision() || !isBare(name))) {
        throw StoreException.damaged(
            folder.path().resolve(last.fileName()),
            FileKind.LOG,
            "its end is lost, since the log goes on in " + name);
      }
    }
    return needless;
  }

  private boolean isBare(String logFile) throws IOException {
    try (Folder.Handle file = folder.openToRead(logFile)) {
      LogFileHeader.read(file, folder.path().resolve(logFile), FileNames.firstRevision(logFile));
      return file.size() == LogFileHeader.END;
    }
  }

  /** Cuts a torn tail, and makes the rest durable. */
  private void settle(Ending logFile) throws IOException {
    if (logFile.end() + logFile.tornBytes() == LogFileHeader.END) {
      return;
    }
    try (Folder.Handle file = folder.openToWrite(logFile.fileName())) {
      // After a failed fsync Linux calls the pages clean, so only writing them again saves them.
      int length = (int) (logFile.end() - logFile.lastFrameAt());
      file.write(logFile.lastFrameAt(), file.readArray(logFile.lastFrameAt(), length));
      file.truncate(logFile.end());
      file.sync();
    }
    if (logFile.tornBytes() > 0) {
      LOG.warn(
          "cut a torn tail of {} bytes from {}, left by a write that was under way when the server"
              + " stopped; the log ends at revision {}",
          logFile.tornBytes(),
          folder.path().resolve(logFile.fileName()),
          logFile.nextRevision() - 1);
    }
  }

  private Base openLoad(BaseRef ref) throws IOException {
    Base base = loads.get(ref);
    if (base == null) {
      base = ref.open(blobs.open(ref.fileName()));
      loads.put(ref, base);
    }
    return base;
  }

  private static void replay(Catalog catalog, long revision, Write write) throws IOException {
    try {
      catalog.apply(revision, write);
    } catch (RejectedException e) {
      LOG.trace("revision {} is rejected, as it was the first time", revision, e);
    }
  }
}
