package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileRow;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A word list: every line that is neither blank nor a comment is one whole term. */
public final class WordRows extends ListRows {
  private static final String SEPARATORS = ",;|";

  private final boolean guessed;
  private final long[] withSeparator = new long[SEPARATORS.length()];
  private long withCount;
  private long rows;
  private String first = "";

  /** If the format was only guessed, lines that suggest another are pointed out. */
  public WordRows(FileText text, Comments comments, boolean guessed) {
    super(text, comments);
    this.guessed = guessed;
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    for (String line; (line = text.readLine()) != null; ) {
      String term = CellText.trim(line);
      if (!term.isEmpty() && !comments.skips(term, text.linesRead())) {
        if (guessed) {
          observe(term);
        }
        return FileRow.of(term, "");
      }
    }
    return null;
  }

  @Override
  public String format() {
    return "word list";
  }

  @Override
  public List<String> notes() {
    if (withCount * 2 > rows) {
      return List.of(
          "most lines have a number at one end, and were kept whole; if those are weights, pass"
              + " --format frequencies");
    }
    for (int i = 0; i < withSeparator.length; i++) {
      if (withSeparator[i] * 2 > rows) {
        return List.of(
            "most lines have '%c', and were kept whole; if this is a table, pass --format csv"
                .formatted(SEPARATORS.charAt(i)));
      }
    }
    if (EntryField.TERM.distance(Columns.normalize(first)) <= 1) {
      return List.of(
          "the first line, %s, is a term too; if it is a heading, pass --skip-lines 1"
              .formatted(CellText.quote(first)));
    }
    return List.of();
  }

  private void observe(String term) throws IOException {
    if (term.indexOf('\t') >= 0) {
      throw new IOException(
          "%s: %s has a tab, but the file began as a word list; pass --format tsv or --format words"
              .formatted(position(), CellText.quote(term)));
    }
    if (term.endsWith(")") && term.equals("(" + (rows - 1) + " rows)")) {
      throw new IOException(
          position()
              + ": this is psql's output, with a heading and a count of rows; export them as CSV");
    }
    if (rows++ == 0) {
      first = term;
    }
    if (FrequencyLine.split(term, false) != null || FrequencyLine.split(term, true) != null) {
      withCount++;
    }
    for (int i = 0; i < withSeparator.length; i++) {
      withSeparator[i] += term.indexOf(SEPARATORS.charAt(i)) >= 0 ? 1 : 0;
    }
  }
}
