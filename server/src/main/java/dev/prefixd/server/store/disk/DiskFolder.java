package dev.prefixd.server.store.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder of the real file system. */
public final class DiskFolder implements Folder {
  /** The JDK keeps, for each thread, a native buffer as large as its largest transfer. */
  private static final int MAX_TRANSFER = 1 << 18;

  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Path path;

  /** Null in a user's folder, where another program may be reading a file that we replace. */
  private final @Nullable Reclaimer reclaimer;

  public DiskFolder(Path path) {
    this(path, Reclaimer.SHARED);
  }

  DiskFolder(Path path, @Nullable Reclaimer reclaimer) {
    this.path = path;
    this.reclaimer = reclaimer;
  }

  /** The folder that holds {@code file}, which may be a user's. */
  public static DiskFolder around(Path file) {
    return new DiskFolder(Objects.requireNonNullElse(file.getParent(), Path.of("")), null);
  }

  /** Creates the folder and its parents where they are missing, so that a power cut keeps them. */
  public static DiskFolder createDurably(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      Path parent = Objects.requireNonNull(path.toAbsolutePath().getParent());
      createDurably(parent);
      Files.createDirectories(path);
      sync(parent);
    }
    return new DiskFolder(path);
  }

  /** Makes a file's contents, or a folder's names, durable. */
  public static void sync(Path fileOrFolder) throws IOException {
    boolean folder = Files.isDirectory(fileOrFolder);
    if (WINDOWS && folder) {
      return; // Windows cannot open a folder.
    }
    try (FileChannel channel = FileChannel.open(fileOrFolder, WINDOWS ? WRITE : READ)) {
      channel.force(true);
    }
  }

  /** Deletes a folder of files that nothing durable needs, and frees their space gently. */
  public static void deleteWithFiles(Path path) throws IOException {
    Folder folder = new DiskFolder(path);
    for (String name : folder.list()) {
      folder.delete(name);
    }
    Files.delete(path);
  }

  @Override
  public void sync() throws IOException {
    sync(path.toAbsolutePath());
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public List<String> list() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @Override
  public Handle create(String name) throws IOException {
    return open(name, CREATE, TRUNCATE_EXISTING, READ, WRITE);
  }

  @Override
  public Handle openToRead(String name) throws IOException {
    return open(name, READ);
  }

  @Override
  public Handle openToWrite(String name) throws IOException {
    return open(name, READ, WRITE);
  }

  private Open open(String name, OpenOption... options) throws IOException {
    Path file = path.resolve(name);
    FileChannel channel = FileChannel.open(file, options);
    try {
      Object identity = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      return new Open(channel, identity, reclaimer);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Open replaced = openIfWorthReclaiming(to);
    try {
      Files.move(path.resolve(from), path.resolve(to), StandardCopyOption.ATOMIC_MOVE);
      if (replaced != null) {
        // Until then, a power cut could bring back the old file, which must still be whole.
        sync();
      }
    } catch (IOException e) {
      close(replaced);
      throw e;
    }
    reclaim(replaced);
  }

  @Override
  public void delete(String name) throws IOException {
    Open deleted = openIfWorthReclaiming(name);
    try {
      Files.deleteIfExists(path.resolve(name));
    } catch (IOException e) {
      close(deleted);
      throw e;
    }
    reclaim(deleted);
  }

  /** Opens a file if it is large, and is known to have no other name. */
  private @Nullable Open openIfWorthReclaiming(String name) {
    try {
      Map<String, Object> file =
          Files.readAttributes(path.resolve(name), "unix:nlink,size", LinkOption.NOFOLLOW_LINKS);
      boolean worthwhile =
          reclaimer != null
              && file.get("nlink") instanceof Integer names
              && names == 1
              && file.get("size") instanceof Long size
              && reclaimer.wants(size);
      return worthwhile ? open(name, WRITE) : null;
    } catch (IOException | UnsupportedOperationException missingOrNotUnix) {
      return null;
    }
  }

  private void reclaim(@Nullable Open file) throws IOException {
    if (file != null && file.identity != null && reclaimer != null) {
      try {
        reclaimer.free(file.identity, new Reclaimer.Deleted(file, file.size(), this::freeBytes));
      } catch (IOException sizeUnknown) {
        file.close();
      }
    } else {
      close(file);
    }
  }

  private static void close(@Nullable Open file) throws IOException {
    if (file != null) {
      file.close();
    }
  }

  @Override
  public long freeBytes() {
    // A deleted folder reports no room, though its files may still be waiting to be freed.
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return existing.toFile().getUsableSpace();
  }

  private record Open(FileChannel channel, @Nullable Object identity, @Nullable Reclaimer reclaimer)
      implements Handle {
    @Override
    public long size() throws IOException {
      return channel.size();
    }

    @Override
    public void read(long position, byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; ) {
        int count = channel.read(part(bytes, offset + done, length - done), position + done);
        if (count < 0) {
          throw new EOFException("the file ends at byte " + (position + done));
        }
        done += count;
      }
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; ) {
        done += channel.write(part(bytes, offset + done, length - done), position + done);
      }
    }

    private static ByteBuffer part(byte[] bytes, int offset, int left) {
      return ByteBuffer.wrap(bytes, offset, Math.min(left, MAX_TRANSFER));
    }

    @Override
    public void truncate(long size) throws IOException {
      channel.truncate(size);
    }

    @Override
    public void sync() throws IOException {
      // fdatasync: it covers the length too, and skips only the times.
      channel.force(false);
    }

    @Override
    public ByteBuffer map(long position, int length) throws IOException {
      ByteBuffer mapping = channel.map(FileChannel.MapMode.READ_ONLY, position, length);
      if (identity != null && reclaimer != null) {
        reclaimer.keepWhile(identity, mapping);
      }
      return mapping;
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
