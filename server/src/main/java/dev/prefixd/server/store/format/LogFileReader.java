package dev.prefixd.server.store.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Reads one log file, and changes nothing.
 *
 * <p>No frame is written until the one before it is durable. So a bad frame with another after it
 * is damage, and only the last frame can be torn, in any of its bytes.
 */
public final class LogFileReader {
  private static final int WINDOW_BYTES = 1 << 18;

  @FunctionalInterface
  public interface Visitor {
    void accept(long revision, Write write) throws IOException;
  }

  /**
   * How a log file ends.
   *
   * @param lastFrameAt equal to {@code end} if there is no frame
   * @param end of the last whole frame
   * @param tornBytes what follows that
   */
  public record Ending(
      LogFileHeader header,
      long lastFrameAt,
      long end,
      long tornBytes,
      long nextRevision,
      boolean sealed) {

    public String fileName() {
      return FileNames.logFile(header.firstRevision());
    }
  }

  private final Folder.Handle file;
  private final Path path;
  private final long size;
  private final LogFileHeader header;
  private final BaseRef.Resolver bases;
  private final Visitor visitor;
  private ByteBuffer window = Binary.buffer(0);
  private long windowAt;
  private long nextRevision;

  private LogFileReader(
      Folder.Handle file, Path path, long firstRevision, BaseRef.Resolver bases, Visitor visitor)
      throws IOException {
    this.file = file;
    this.path = path;
    this.size = file.size();
    this.header = LogFileHeader.read(file, path, firstRevision);
    this.bases = bases;
    this.visitor = visitor;
    this.nextRevision = firstRevision;
  }

  /** Visits each write that is whole and was not cancelled. */
  public static Ending read(
      Folder folder, long firstRevision, BaseRef.Resolver bases, Visitor visitor)
      throws IOException {
    String name = FileNames.logFile(firstRevision);
    Path path = folder.path().resolve(name);
    try (Folder.Handle file = folder.openToRead(name)) {
      return new LogFileReader(file, path, firstRevision, bases, visitor).readAll();
    } catch (NoSuchFileException e) {
      throw StoreException.missing(path);
    } catch (InvalidProtocolBufferException e) {
      throw StoreException.damaged(
          path, FileKind.LOG, "a write in it is malformed (" + e.getMessage() + ")");
    }
  }

  private Ending readAll() throws IOException {
    long at = LogFileHeader.END;
    long lastFrameAt = at;
    boolean sealed = false;
    // A frame's writes wait for the next frame, which may cancel some of them.
    ByteBuffer waiting = Binary.buffer(0);
    while (!sealed && size - at >= Frame.BYTES) {
      Frame frame = Frame.parse(bytes(at, Frame.BYTES), header.salt(), at);
      if (frame == null) {
        checkNoFrameAfter(at);
        break;
      }
      long end = at + Frame.BYTES + frame.bodyBytes();
      ByteBuffer body = end > size ? null : bytes(at + Frame.BYTES, frame.bodyBytes());
      if (body == null || Binary.checksum(body) != frame.bodyChecksum()) {
        if (size > end + Frame.BYTES) {
          throw badFrame(at);
        }
        checkNoFrameAfter(at);
        break;
      }
      visit(waiting, frame.revision());
      sealed = frame.length() == Frame.SEAL;
      if (frame.revision() != nextRevision || (sealed && nextRevision == header.firstRevision())) {
        throw damaged("the frame at byte %d is out of sequence".formatted(at));
      }
      waiting = body;
      lastFrameAt = at;
      at = end;
    }
    if (sealed && at < size) {
      throw damaged("bytes follow its end, at byte " + at);
    }
    visit(waiting, Long.MAX_VALUE);
    return new Ending(header, lastFrameAt, at, size - at, nextRevision, sealed);
  }

  private void visit(ByteBuffer body, long untilRevision) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(body);
    while (nextRevision < untilRevision && !in.isAtEnd()) {
      visitor.accept(nextRevision++, WriteCodec.read(in, bases));
    }
  }

  private void checkNoFrameAfter(long badAt) throws IOException {
    for (long at = badAt + Frame.BYTES; size - at >= Frame.BYTES; at++) {
      if (Frame.parse(bytes(at, Frame.BYTES), header.salt(), at) != null) {
        throw badFrame(badAt);
      }
    }
  }

  /** The result stays valid: a window is replaced, never refilled. */
  private ByteBuffer bytes(long at, int length) throws IOException {
    if (at + length > windowAt + window.limit()) {
      window = file.read(at, (int) Math.min(Math.max(length, WINDOW_BYTES), size - at));
      windowAt = at;
    }
    return window.slice((int) (at - windowAt), length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private StoreException badFrame(long at) {
    return damaged("the frame at byte %d fails its checksum, and is not the last".formatted(at));
  }

  private StoreException damaged(String detail) {
    return StoreException.damaged(path, FileKind.LOG, detail);
  }
}
