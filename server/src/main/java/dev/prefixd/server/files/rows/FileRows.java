package dev.prefixd.server.files.rows;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file in one format. */
public interface FileRows {
  /** The next row, or null at the end. May be called again after a {@link BadRow}. */
  @Nullable FileRow next() throws IOException;

  /** Where the latest row is, such as "line 7". */
  String position();

  /** The format in words. */
  String format();

  Columns columns();

  /** What the file's owner should know, once every row has been read. */
  List<String> notes();
}
