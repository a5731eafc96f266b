package dev.prefixd.server.store.format;

import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.NewFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Appends to the log. Not thread-safe.
 *
 * <p>A method that throws has either left the log as it was, durably, or set {@link #failure}.
 * After a failed fsync nobody knows what the disk holds, and a second one may succeed without
 * writing anything, so a failed log is never used again.
 */
public final class LogWriter implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(LogWriter.class);
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Folder folder;
  private final Consumer<Duration> onFsync;
  private Folder.Handle file;
  private LogFileHeader header;
  private long end;
  private long nextRevision;
  private long groupAt;
  private long groupRevision;
  private @Nullable IOException failure;

  /** Continues the log file that recovery found to be the last. */
  public LogWriter(Folder folder, LogFileReader.Ending last, Consumer<Duration> onFsync)
      throws IOException {
    this.folder = folder;
    this.onFsync = onFsync;
    this.file = folder.openToWrite(last.fileName());
    this.header = last.header();
    this.end = last.end();
    this.nextRevision = last.nextRevision();
    markDurable();
  }

  public static LogFileHeader createLogFile(Folder folder, long firstRevision, int format)
      throws IOException {
    LogFileHeader header = new LogFileHeader(firstRevision, RANDOM.nextLong(), format);
    try (NewFile logFile = new NewFile(folder, FileNames.logFile(firstRevision))) {
      logFile.write(header.toBytes());
      logFile.commit();
    }
    return header;
  }

  public long nextRevision() {
    return nextRevision;
  }

  public @Nullable IOException failure() {
    return failure;
  }

  /** Makes a group of encoded writes durable with one fsync, and returns the bytes that took. */
  public int append(List<byte[]> writes) throws IOException {
    int length = writes.stream().mapToInt(write -> write.length).sum();
    // Zeros reserve room for an empty frame, so that even a full disk lets these be cancelled.
    byte[] bytes = new byte[Frame.BYTES + length + Frame.BYTES];
    ByteBuffer body = ByteBuffer.wrap(bytes, Frame.BYTES, length);
    writes.forEach(body::put);
    groupAt = end;
    groupRevision = nextRevision;
    commit(new Frame(nextRevision, length, Binary.checksum(bytes, Frame.BYTES, length)), bytes);
    nextRevision += writes.size();
    markDurable();
    return Frame.BYTES + length;
  }

  /** Takes back the writes of the last group from this revision on. Any error fails the log. */
  public void cancelFrom(long revision) throws IOException {
    try {
      if (revision == groupRevision) {
        cutAt(groupAt);
      } else {
        commit(Frame.empty(revision), new byte[Frame.BYTES]);
      }
    } catch (IOException e) {
      throw fail(e);
    }
    nextRevision = revision;
    markDurable();
  }

  /**
   * Goes on in a new log file, unless this one has no write. The new one exists before the seal
   * names it, so recovery can tell a log file that is missing from one that was never made.
   */
  public void roll() throws IOException {
    if (nextRevision != header.firstRevision()) {
      roll(header.format());
    }
  }

  /** Goes on in a log file of a later format if that is needed, so that older servers say so. */
  public void require(int format) throws IOException {
    if (format <= header.format()) {
      return;
    }
    if (nextRevision != header.firstRevision()) {
      roll(format);
      return;
    }
    LogFileHeader before = header;
    try {
      // The log file has no write, so one of the same name takes its place.
      header = createLogFile(folder, nextRevision, format);
      file.close();
      file = folder.openToWrite(FileNames.logFile(nextRevision));
      end = LogFileHeader.END;
    } catch (IOException e) {
      // A full disk stops the new file before it gets the name, and the log is then as it was.
      throw isInPlace(before) ? e : fail(e);
    }
  }

  private boolean isInPlace(LogFileHeader expected) {
    String name = FileNames.logFile(expected.firstRevision());
    try (Folder.Handle found = folder.openToRead(name)) {
      return LogFileHeader.read(found, folder.path().resolve(name), expected.firstRevision())
          .equals(expected);
    } catch (IOException e) {
      return false;
    }
  }

  private void roll(int format) throws IOException {
    LogFileHeader nextHeader = createLogFile(folder, nextRevision, format);
    Folder.Handle next = folder.openToWrite(FileNames.logFile(nextRevision));
    try {
      commit(Frame.seal(nextRevision), new byte[Frame.BYTES]);
    } catch (IOException e) {
      next.close();
      throw e;
    }
    Folder.Handle sealed = file;
    file = next;
    header = nextHeader;
    end = LogFileHeader.END;
    sealed.close();
  }

  private void commit(Frame frame, byte[] bytes) throws IOException {
    try {
      file.write(end, frame.writeTo(bytes, header.salt(), end));
    } catch (IOException e) {
      cutAt(end);
      markDurable();
      throw e;
    }
    long start = System.nanoTime();
    try {
      file.sync();
    } catch (IOException e) {
      throw fail(e);
    }
    end += Frame.BYTES + frame.bodyBytes();
    onFsync.accept(Duration.ofNanos(System.nanoTime() - start));
  }

  private void cutAt(long offset) throws IOException {
    try {
      file.truncate(offset);
      file.sync();
    } catch (IOException e) {
      throw fail(e);
    }
    end = offset;
  }

  /**
   * Puts an empty frame after the last one, for the next to overwrite. It shows recovery that the
   * last frame was durable, so that damage to it is not taken for a tear. It needs no fsync, since
   * losing it loses no write.
   */
  private void markDurable() {
    if (end == LogFileHeader.END) {
      return;
    }
    try {
      file.write(end, Frame.empty(nextRevision).writeTo(new byte[Frame.BYTES], header.salt(), end));
    } catch (IOException e) {
      LOG.debug("cannot mark the end of the log", e);
    }
  }

  private IOException fail(IOException cause) {
    failure = cause;
    return cause;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
