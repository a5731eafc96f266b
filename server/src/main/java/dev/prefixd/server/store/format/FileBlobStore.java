package dev.prefixd.server.store.format;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.Mappings;
import dev.prefixd.server.store.disk.NewFile;
import dev.prefixd.server.store.disk.SealedFile;
import dev.prefixd.server.store.disk.SealedOutput;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.trie.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Blobs as mapped files in one folder.
 *
 * <p>A released base may still be named by the last checkpoint, or by the log after it. So its file
 * stays until the owner has made a later checkpoint durable: the owner calls {@link #released},
 * takes and writes the checkpoint, and then calls {@link #delete}.
 */
public final class FileBlobStore implements BlobStore {
  private static final Logger LOG = LoggerFactory.getLogger(FileBlobStore.class);

  private final Folder folder;
  private final Mappings mappings;
  private final Map<String, Mappings.Mapped> opened = new ConcurrentHashMap<>();
  private final Set<String> released = ConcurrentHashMap.newKeySet();
  private volatile Runnable onRelease = () -> {};

  public FileBlobStore(Folder folder) {
    this.folder = folder;
    this.mappings = new Mappings(folder::freeBytes);
  }

  /** Creates the folder if need be, and touches no file. */
  public static FileBlobStore open(Path folder) throws IOException {
    return new FileBlobStore(DiskFolder.createDurably(folder));
  }

  /** Verifies and maps a base file of this folder. */
  public FileBlob open(String fileName) throws IOException {
    if (!FileNames.isBase(fileName)) {
      throw new IllegalArgumentException(fileName + " is not the name of a base file");
    }
    try (SealedFile file = SealedFile.open(folder, fileName, FileKind.BASE)) {
      BaseRef ref = new BaseRef(FileNames.baseId(fileName), file.bodyBytes(), file.checksum());
      return map(file.handle(), fileName, ref);
    }
  }

  /** Takes in a base file from elsewhere, under a new name: by a hard link, or else a copy. */
  public FileBlob link(Path file) throws IOException {
    String name = FileNames.base(FileNames.newBaseId());
    Path target = folder.path().resolve(name);
    try {
      linkOrCopy(file, target);
      DiskFolder.sync(target);
      folder.sync();
      return open(name);
    } catch (NoSuchFileException e) {
      throw StoreException.missing(file);
    } catch (IOException e) {
      remove(name);
      throw new StoreException("cannot take in " + file + ": " + StoreException.describe(e), e);
    }
  }

  private static void linkOrCopy(Path file, Path target) throws IOException {
    try {
      Files.createLink(target, file);
    } catch (IOException | UnsupportedOperationException e) {
      Files.copy(file, target);
    }
  }

  @Override
  public Writer create() throws IOException {
    return newWriter(true);
  }

  @Override
  public Writer createScratch() throws IOException {
    return newWriter(false);
  }

  private Writer newWriter(boolean durable) throws IOException {
    long id = FileNames.newBaseId();
    NewFile file = new NewFile(folder, FileNames.base(id));
    try {
      return new FileWriter(id, file, durable);
    } catch (IOException e) {
      file.close();
      mappings.diskMayBeFull();
      throw e;
    }
  }

  /** Deletes what a crash left behind. For start-up, once every base in use has been opened. */
  public void deleteUnopened() throws IOException {
    for (String name : folder.list()) {
      if (FileNames.isTemporary(name) || (FileNames.isBase(name) && !opened.containsKey(name))) {
        remove(name);
      }
    }
  }

  /** The files of the bases that have been released so far. */
  public List<String> released() {
    return List.copyOf(released);
  }

  /** Deletes files from {@link #released}. One that resists is offered again. */
  public void delete(List<String> fileNames) {
    fileNames.forEach(this::remove);
  }

  /** Sets what to call, briefly, after a base is released. */
  public void onRelease(Runnable listener) {
    onRelease = listener;
  }

  /** Deletes a base that nothing durable names. */
  public void discard(Blob blob) {
    remove(BaseRef.of(blob).fileName());
  }

  public Mappings mappings() {
    return mappings;
  }

  private FileBlob map(Folder.Handle file, String name, BaseRef ref) throws IOException {
    Mappings.Mapped mapped = mappings.new Mapped(ref.length());
    Bytes bytes =
        Bytes.of(
            ref.length(),
            (position, length) -> mapped.watch(file.map(FileKind.HEADER_BYTES + position, length)));
    opened.put(name, mapped);
    return new FileBlob(folder.path().resolve(name), ref, bytes, () -> release(name));
  }

  private void release(String name) {
    if (FileNames.isTemporary(name)) {
      remove(name);
    } else {
      released.add(name);
      onRelease.run();
    }
  }

  private void remove(String name) {
    try {
      folder.delete(name);
    } catch (IOException e) {
      // Windows refuses while the file is mapped.
      LOG.debug("cannot delete {} yet", folder.path().resolve(name), e);
      released.add(name);
      return;
    }
    released.remove(name);
    Mappings.Mapped mapped = opened.remove(name);
    if (mapped != null) {
      mapped.deleted();
    }
  }

  private final class FileWriter extends Writer {
    private final long id;
    private final NewFile file;
    private final SealedOutput out;
    private final boolean durable;
    private long length;
    private boolean finished;

    FileWriter(long id, NewFile file, boolean durable) throws IOException {
      this.id = id;
      this.file = file;
      // A base that needs a later format is named only by a file that says so.
      this.out = new SealedOutput(FileKind.BASE, 1, file);
      this.durable = durable;
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      out.write(bytes, offset, count);
      length += count;
    }

    @Override
    public Blob finish() throws IOException {
      BaseRef ref = new BaseRef(id, length, out.seal());
      if (durable) {
        file.commit();
      }
      String name = durable ? ref.fileName() : FileNames.temporary(ref.fileName());
      FileBlob blob = map(file.handle(), name, ref);
      file.keep();
      finished = true;
      file.close();
      return blob;
    }

    @Override
    public void close() throws IOException {
      if (!finished) {
        mappings.diskMayBeFull();
        try {
          file.close();
        } finally {
          folder.delete(FileNames.base(id));
        }
      }
    }
  }
}
