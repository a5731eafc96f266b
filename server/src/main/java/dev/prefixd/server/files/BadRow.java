package dev.prefixd.server.files;

import java.io.IOException;

/** A fault that is confined to one row: reading can go on with the next. */
final class BadRow extends IOException {
  BadRow(String position, String problem) {
    super(position + ": " + problem);
  }

  BadRow(Rows rows, Field field, String value, String problem) {
    this(rows.position(), rows.columns().nameOf(field), value, problem);
  }

  BadRow(String position, String column, String value, String problem) {
    this(position + ", column " + column, Cells.quote(value) + " " + problem);
  }
}
