package dev.prefixd.server.store;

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
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A folder of the real file system. */
public final class DiskFolder implements Folder {
  /** The JDK keeps, for each thread, a native buffer as large as its largest transfer. */
  private static final int MAX_TRANSFER = 1 << 18;

  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Path path;

  DiskFolder(Path path) {
    this.path = path;
  }

  /** The folder that holds {@code file}. */
  static DiskFolder around(Path file) {
    return new DiskFolder(Objects.requireNonNullElse(file.getParent(), Path.of("")));
  }

  /** Creates the folder and its parents where they are missing, so that a power cut keeps them. */
  static DiskFolder createDurably(Path path) throws IOException {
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
    return new Open(FileChannel.open(path.resolve(name), CREATE, TRUNCATE_EXISTING, READ, WRITE));
  }

  @Override
  public Handle openToRead(String name) throws IOException {
    return new Open(FileChannel.open(path.resolve(name), READ));
  }

  @Override
  public Handle openToWrite(String name) throws IOException {
    return new Open(FileChannel.open(path.resolve(name), READ, WRITE));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(path.resolve(from), path.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(path.resolve(name));
  }

  @Override
  public long freeBytes() {
    return path.toFile().getUsableSpace();
  }

  private record Open(FileChannel channel) implements Handle {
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
      return channel.map(FileChannel.MapMode.READ_ONLY, position, length);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
