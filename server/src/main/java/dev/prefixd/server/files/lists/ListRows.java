package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.FileRows;

/** The rows of a list, which has one on each line and no columns. */
abstract class ListRows implements FileRows {
  final FileText text;
  final Comments comments;

  ListRows(FileText text, Comments comments) {
    this.text = text;
    this.comments = comments;
  }

  @Override
  public final String position() {
    return "line " + text.linesRead();
  }

  @Override
  public final Columns columns() {
    return Columns.NONE;
  }
}
