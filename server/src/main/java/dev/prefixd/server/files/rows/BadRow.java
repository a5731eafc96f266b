package dev.prefixd.server.files.rows;

import java.io.IOException;

/** A fault that is confined to one row: reading can go on with the next. */
public final class BadRow extends IOException {
  public BadRow(String position, String problem) {
    super(position + ": " + problem);
  }

  public BadRow(FileRows rows, EntryField field, String value, String problem) {
    this(rows.position(), rows.columns().nameOf(field), value, problem);
  }

  public BadRow(String position, String column, String value, String problem) {
    this(position + ", column " + column, CellText.quote(value) + " " + problem);
  }
}
