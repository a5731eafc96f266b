package dev.prefixd.server.files.table;

import dev.prefixd.server.files.rows.TableLine;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The records of a table, from delimited text or from a sheet. */
interface TableLines {
  /** The next record that has any text, or null at the end. No failure can be read past. */
  @Nullable TableLine next() throws IOException;

  /** Where the latest record starts. */
  long line();
}
