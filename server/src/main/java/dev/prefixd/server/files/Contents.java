package dev.prefixd.server.files;

import java.io.Closeable;
import java.util.List;

/** An opened file: a {@link TextFile} or a {@link Workbook}. */
interface Contents extends Closeable {
  Rows rows();

  default String encoding() {
    return "UTF-8";
  }

  /** What the file's owner should know besides the notes of its rows. */
  default List<String> notes() {
    return List.of();
  }
}
