package dev.prefixd.server.store.disk;

import java.io.IOException;
import java.io.OutputStream;

/**
 * A file that appears under its name whole and durable, or not at all. Closing it before {@link
 * #commit} deletes what was written.
 */
public final class NewFile extends OutputStream {
  /**
   * An fsync of the log waits for whatever else the disk is writing, so that stays little. This
   * holds for scratch files too, which the system would otherwise write out all at once.
   */
  public static final int SYNC_BYTES = 2 << 20;

  private final Folder folder;
  private final String name;
  private final String temporaryName;
  private final Folder.Handle handle;
  private long size;
  private boolean kept;

  public NewFile(Folder folder, String name) throws IOException {
    this(folder, name, FileNames.temporary(name));
  }

  public NewFile(Folder folder, String name, String temporaryName) throws IOException {
    this.temporaryName = temporaryName;
    this.folder = folder;
    this.name = name;
    this.handle = folder.create(temporaryName);
  }

  /** Valid until this is closed. */
  public Folder.Handle handle() {
    return handle;
  }

  public long size() {
    return size;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b});
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = (int) Math.min(length - done, SYNC_BYTES - size % SYNC_BYTES);
      handle.write(size, bytes, offset + done, count);
      done += count;
      size += count;
      if (size % SYNC_BYTES == 0) {
        handle.sync();
      }
    }
  }

  /** If this fails, the file may or may not have its name, and is whole if it has. */
  public void commit() throws IOException {
    handle.sync();
    folder.rename(temporaryName, name);
    kept = true;
    folder.sync();
  }

  /** Keeps the file at close, even under its temporary name, which recovery deletes. */
  public void keep() {
    kept = true;
  }

  @Override
  public void close() throws IOException {
    try {
      handle.close();
    } finally {
      if (!kept) {
        folder.delete(temporaryName);
      }
    }
  }
}
