package dev.prefixd.server.store;

import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.format.LogFileHeader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** A folder in memory that can fail any operation, fill up, and lose power. Not thread-safe. */
public final class SimulatedFolder implements Folder {
  private final Map<String, SimulatedFile> names = new TreeMap<>();
  private final Map<String, SimulatedFile> durableNames = new TreeMap<>();
  private final List<Consumer<Map<String, SimulatedFile>>> unsyncedNames = new ArrayList<>();
  private int operations;
  private int firstFailure = Integer.MAX_VALUE;
  private int lastFailure;
  private long capacity = Long.MAX_VALUE;
  private boolean failNextFileSync;
  private Runnable beforeFileSync = () -> {};

  public SimulatedFolder() {}

  public SimulatedFolder(Map<String, byte[]> files) {
    files.forEach((name, bytes) -> names.put(name, new SimulatedFile(bytes)));
    durableNames.putAll(names);
  }

  /** Fails the nth operation from now, counting from 0, and no other. */
  SimulatedFolder failOnly(int n) {
    firstFailure = operations + n;
    lastFailure = firstFailure;
    return this;
  }

  /** Fails the nth operation from now and all after it, which is how a crash looks from inside. */
  SimulatedFolder failFrom(int n) {
    firstFailure = operations + n;
    lastFailure = Integer.MAX_VALUE;
    return this;
  }

  void failNextFileSync() {
    failNextFileSync = true;
  }

  void beforeFileSync(Runnable action) {
    beforeFileSync = action;
  }

  /** Lets the files grow by this much in all. */
  public SimulatedFolder leaveRoom(long bytes) {
    capacity = usedBytes() + bytes;
    return this;
  }

  public SimulatedFolder heal() {
    firstFailure = Integer.MAX_VALUE;
    capacity = Long.MAX_VALUE;
    return this;
  }

  int operations() {
    return operations;
  }

  long usedBytes() {
    return names.values().stream().mapToLong(file -> file.bytes().length).sum();
  }

  long unsyncedBytes() {
    return names.values().stream().mapToLong(SimulatedFile::unsyncedBytes).sum();
  }

  /** A copy of the files as a reader would see them now. */
  public Map<String, byte[]> files() {
    return contents(names, SimulatedFile::bytes);
  }

  SimulatedFolder afterPowerCut() {
    return new SimulatedFolder(contents(durableNames, SimulatedFile::withUnsyncedDiscarded));
  }

  /** Keeps some of the unsynced bytes and some of the unsynced changes of name. */
  SimulatedFolder afterTearingPowerCut(Random random) {
    Map<String, SimulatedFile> survivors = new TreeMap<>(durableNames);
    unsyncedNames.stream()
        .filter(change -> random.nextBoolean())
        .forEach(change -> change.accept(survivors));
    return new SimulatedFolder(contents(survivors, file -> file.withUnsyncedTorn(random)));
  }

  private static Map<String, byte[]> contents(
      Map<String, SimulatedFile> files, Function<SimulatedFile, byte[]> bytes) {
    Map<String, byte[]> contents = new TreeMap<>();
    files.forEach((name, file) -> contents.put(name, bytes.apply(file).clone()));
    return contents;
  }

  private boolean fails() {
    int n = operations++;
    return n >= firstFailure && n <= lastFailure;
  }

  private void operate() throws IOException {
    if (fails()) {
      throw ioError();
    }
  }

  private static IOException ioError() {
    return new IOException("Input/output error");
  }

  private void changeNames(Consumer<Map<String, SimulatedFile>> change) throws IOException {
    operate();
    change.accept(names);
    unsyncedNames.add(change);
  }

  @Override
  public Path path() {
    return Path.of("data");
  }

  @Override
  public List<String> list() throws IOException {
    operate();
    return List.copyOf(names.keySet());
  }

  @Override
  public Handle create(String name) throws IOException {
    SimulatedFile file = new SimulatedFile(new byte[0]);
    changeNames(files -> files.put(name, file));
    return new Open(file);
  }

  @Override
  public Handle openToRead(String name) throws IOException {
    operate();
    if (!names.containsKey(name)) {
      throw new NoSuchFileException(name);
    }
    return new Open(names.get(name));
  }

  @Override
  public Handle openToWrite(String name) throws IOException {
    return openToRead(name);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    SimulatedFile file = names.get(from);
    changeNames(
        files -> {
          files.remove(from);
          files.put(to, file);
        });
  }

  @Override
  public void delete(String name) throws IOException {
    SimulatedFile file = names.get(name);
    changeNames(files -> files.remove(name));
    // A power cut may bring a large file back cut short. Here, all but a bare log file are large.
    if (file != null && file.bytes().length > LogFileHeader.END) {
      file.truncate(file.bytes().length / 2);
    }
  }

  @Override
  public void sync() throws IOException {
    operate();
    durableNames.clear();
    durableNames.putAll(names);
    unsyncedNames.clear();
  }

  /** Memory is not mapped, so there is never a reason to ask for a collection. */
  @Override
  public long freeBytes() {
    return Long.MAX_VALUE;
  }

  private final class Open implements Handle {
    private final SimulatedFile file;

    Open(SimulatedFile file) {
      this.file = file;
    }

    @Override
    public long size() {
      return file.bytes().length;
    }

    @Override
    public void read(long position, byte[] bytes, int offset, int length) throws IOException {
      if (position + length > size()) {
        throw new EOFException();
      }
      System.arraycopy(file.bytes(), (int) position, bytes, offset, length);
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
      boolean fails = fails();
      long room = capacity - usedBytes();
      int overwritten = (int) Math.min(length, size() - position);
      int written = fails ? length / 2 : overwritten + (int) Math.min(length - overwritten, room);
      file.write((int) position, bytes, offset, written);
      if (fails) {
        throw ioError();
      } else if (written < length) {
        throw new IOException("No space left on device");
      }
    }

    @Override
    public void truncate(long size) throws IOException {
      operate();
      file.truncate((int) size);
    }

    @Override
    public void sync() throws IOException {
      beforeFileSync.run();
      if (fails() || failNextFileSync) {
        failNextFileSync = false;
        file.failSync();
        throw ioError();
      }
      file.sync();
    }

    @Override
    public ByteBuffer map(long position, int length) throws IOException {
      operate();
      return ByteBuffer.wrap(
          Arrays.copyOfRange(file.bytes(), (int) position, (int) position + length));
    }

    @Override
    public void close() {}
  }
}
