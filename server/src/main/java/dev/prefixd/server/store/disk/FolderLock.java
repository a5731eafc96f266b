package dev.prefixd.server.store.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The sole right to use a folder. The operating system ends it when the process ends. */
public final class FolderLock implements Closeable {
  /** POSIX drops a process's lock when it closes any handle to the file, so we never open two. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Creates the folder if need be, and fails at once if it is held. */
  public static FolderLock acquire(Path folder) throws IOException {
    try {
      Path real = DiskFolder.createDurably(folder).path().toRealPath();
      if (!HELD.add(real)) {
        throw held(folder);
      }
      try {
        return new FolderLock(real, lock(folder));
      } catch (IOException | RuntimeException e) {
        HELD.remove(real);
        throw e;
      }
    } catch (IOException e) {
      throw StoreException.of("use the data folder " + folder, e);
    }
  }

  private static FileChannel lock(Path folder) throws IOException {
    FileChannel channel = FileChannel.open(folder.resolve(FileNames.LOCK), CREATE, WRITE);
    try {
      if (channel.tryLock() == null) {
        throw held(folder);
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static StoreException held(Path folder) {
    return new StoreException(
        "%s is held by another prefixd. Stop that one, or give --data another folder"
            .formatted(folder.resolve(FileNames.LOCK)));
  }

  @Override
  public synchronized void close() throws IOException {
    if (channel.isOpen()) {
      try {
        channel.close();
      } finally {
        HELD.remove(folder);
      }
    }
  }
}
