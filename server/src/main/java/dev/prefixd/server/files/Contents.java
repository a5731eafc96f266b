package dev.prefixd.server.files;

import java.io.Closeable;
import java.util.List;

/** An opened file: a {@link TextFile} or a {@link Workbook}. */
interface Contents extends Closeable {
  Rows rows();

  String encoding();

  /** What the file's owner should know besides the notes of its rows. */
  List<String> notes();
}
