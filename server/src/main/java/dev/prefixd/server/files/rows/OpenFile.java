package dev.prefixd.server.files.rows;

import java.io.Closeable;
import java.util.List;

/** An opened file: a {@code TextFile} or a {@code Workbook}. */
public interface OpenFile extends Closeable {
  FileRows rows();

  default String encoding() {
    return "UTF-8";
  }

  /** What the file's owner should know besides the notes of its rows. */
  default List<String> notes() {
    return List.of();
  }
}
