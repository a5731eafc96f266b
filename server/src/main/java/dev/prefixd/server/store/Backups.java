package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.FolderLock;
import dev.prefixd.server.store.disk.NewFile;
import dev.prefixd.server.store.disk.SealedFile;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.BaseRef;
import dev.prefixd.server.store.format.CheckpointDecoder;
import dev.prefixd.server.store.format.FileBlobStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Saves, verifies and restores the files that a {@link BackupStream} makes. */
public final class Backups {
  /** What a backup holds. */
  public record Summary(long revision, List<String> indexes, long bytes) {}

  private Backups() {}

  /** Writes {@code chunks} to {@code file}, which changes only once they are whole and verified. */
  public static Summary save(Iterator<byte[]> chunks, Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new StoreException(file + " is not a regular file");
    }
    checkWritable(Objects.requireNonNullElse(file.getParent(), Path.of(".")), file);
    // Two backups to one name may overlap, and no lock keeps them apart.
    String name = file.getFileName().toString();
    String temporaryName = FileNames.temporary(name + "." + UUID.randomUUID());
    file.resolveSibling(temporaryName).toFile().deleteOnExit();
    try (NewFile saved = new NewFile(DiskFolder.around(file), name, temporaryName)) {
      while (chunks.hasNext()) {
        saved.write(chunks.next());
      }
      Summary summary = summarize(SealedFile.verify(saved.handle(), file, FileKind.BACKUP));
      saved.commit();
      return summary;
    } catch (IOException e) {
      throw StoreException.of("write " + file, e);
    }
  }

  public static Summary verify(Path backup) throws IOException {
    try (SealedFile file = open(backup)) {
      return summarize(file);
    }
  }

  /** Verifies a backup, and then copies its bases into {@code blobs}. */
  public static Checkpoint read(Path backup, BlobStore blobs) throws IOException {
    try (SealedFile file = open(backup)) {
      return read(file, blobs);
    }
  }

  /** Verifies a backup, and then fills a folder that is empty or does not exist. */
  public static Summary restore(Path backup, Path folder) throws IOException {
    try (SealedFile file = open(backup)) {
      Summary summary = summarize(file);
      checkEmpty(folder);
      try (FolderLock lock = FolderLock.acquire(folder)) {
        checkEmpty(folder);
        try {
          restore(file, new DiskFolder(folder));
        } catch (IOException e) {
          LocalLog.deleteData(folder);
          throw e;
        }
      }
      return summary;
    } catch (IOException e) {
      throw StoreException.of("restore into " + folder, e);
    }
  }

  /** The checkpoint comes last, so a server refuses a folder whose restore was interrupted. */
  static void restore(SealedFile backup, Folder folder) throws IOException {
    Recovery.install(read(backup, new FileBlobStore(folder)), folder);
  }

  /** Left to the file system, these faults would name the temporary file. */
  private static void checkWritable(Path folder, Path file) throws StoreException {
    if (!Files.isDirectory(folder)) {
      String fault = Files.exists(folder) ? "%s is not a folder" : "the folder %s does not exist";
      throw new StoreException("cannot write " + file + ": " + fault.formatted(folder));
    }
    if (!Files.isWritable(folder)) {
      throw new StoreException(
          "cannot write %s: the folder %s is not writable".formatted(file, folder));
    }
  }

  private static void checkEmpty(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    if (!Files.isDirectory(folder)) {
      throw new StoreException(folder + " is not a folder");
    }
    for (String name : new DiskFolder(folder).list()) {
      // A fresh volume has a lost+found.
      if (!name.equals(FileNames.LOCK) && !name.equals("lost+found")) {
        throw new StoreException(
            "%s is not empty: it holds %s. Restore into an empty folder".formatted(folder, name));
      }
    }
  }

  private static SealedFile open(Path backup) throws IOException {
    if (Files.isDirectory(backup)) {
      throw new StoreException(backup + " is a folder, and a backup is a file");
    }
    try {
      return SealedFile.open(
          DiskFolder.around(backup), backup.getFileName().toString(), FileKind.BACKUP);
    } catch (IOException e) {
      throw StoreException.of("read the backup", e);
    }
  }

  private static Summary summarize(SealedFile file) throws IOException {
    Checkpoint checkpoint = parse(file, ref -> Base.empty(IndexOptions.DEFAULT));
    return new Summary(
        checkpoint.revision(),
        checkpoint.indexes().stream().map(Checkpoint.IndexImage::name).toList(),
        file.handle().size());
  }

  public static Checkpoint read(SealedFile file, BlobStore blobs) throws IOException {
    return parse(file, ref -> copyBase(file, ref, blobs));
  }

  /** In a backup, the id of a base is its offset among the bases. */
  private static Checkpoint parse(SealedFile file, BaseRef.Resolver bases) throws IOException {
    long room = file.bodyBytes() - Long.BYTES;
    long baseBytes =
        room < 0 ? -1 : file.handle().read(FileKind.HEADER_BYTES, Long.BYTES).getLong();
    if (baseBytes < 0 || baseBytes > room) {
      throw file.damaged("its bases do not fit in it");
    }
    return CheckpointDecoder.read(
        file,
        Long.BYTES + baseBytes,
        ref -> {
          if (ref.id() < 0 || ref.length() < 0 || ref.length() > baseBytes - ref.id()) {
            throw file.damaged("a base lies outside it");
          }
          return bases.open(ref);
        });
  }

  private static Base copyBase(SealedFile file, BaseRef ref, BlobStore blobs) throws IOException {
    long from = Long.BYTES + ref.id();
    BlobStore.Blob blob;
    try (BlobStore.Writer writer = blobs.create()) {
      CRC32C crc = new CRC32C();
      new CheckedInputStream(file.body(from, from + ref.length()), crc).transferTo(writer);
      if ((int) crc.getValue() != ref.checksum()) {
        throw file.damaged("a base in it fails its checksum");
      }
      blob = writer.finish();
    }
    try {
      return Base.open(blob);
    } catch (IOException e) {
      blob.release();
      throw file.damaged(StoreException.describe(e));
    }
  }
}
