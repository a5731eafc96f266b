package dev.prefixd.server.store.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/**
 * All that the store asks of a file system. A power cut may undo, in any combination, the writes to
 * a file since its last sync and the creations, renames and deletions since the folder's.
 */
public interface Folder {
  /** For messages. */
  Path path();

  /** The names of the files, sorted. */
  List<String> list() throws IOException;

  /** Creates a file, or empties the one there is. */
  Handle create(String name) throws IOException;

  Handle openToRead(String name) throws IOException;

  Handle openToWrite(String name) throws IOException;

  /** Atomic, and replaces {@code to}. */
  void rename(String from, String to) throws IOException;

  /**
   * Does nothing if there is no such file. Nobody may still read it but through a mapping, and a
   * power cut may bring a large one back cut short.
   */
  void delete(String name) throws IOException;

  void sync() throws IOException;

  long freeBytes();

  /** An open file. Reads and writes transfer all that was asked for, or throw. */
  interface Handle extends Closeable {
    long size() throws IOException;

    void read(long position, byte[] bytes, int offset, int length) throws IOException;

    /** Returns the bytes in a little-endian buffer. */
    default ByteBuffer read(long position, int length) throws IOException {
      return Binary.wrap(readArray(position, length));
    }

    default byte[] readArray(long position, int length) throws IOException {
      byte[] bytes = new byte[length];
      read(position, bytes, 0, length);
      return bytes;
    }

    void write(long position, byte[] bytes, int offset, int length) throws IOException;

    default void write(long position, byte[] bytes) throws IOException {
      write(position, bytes, 0, bytes.length);
    }

    void truncate(long size) throws IOException;

    void sync() throws IOException;

    /** The result outlives the handle, and the file's name. */
    ByteBuffer map(long position, int length) throws IOException;
  }
}
