package dev.prefixd.server.files;

/** The rows of a list, which has one on each line and no columns. */
abstract class ListRows implements Rows {
  final Text text;
  final Comments comments;

  ListRows(Text text, Comments comments) {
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
