package dev.prefixd.server.files.rows;

import java.util.List;

/** Counts lines whose oddness deserves a note, and remembers the first. */
public final class Tally {
  private long count;
  private long firstLine;
  private String firstText = "";

  public void add(long line, String text) {
    if (count++ == 0) {
      firstLine = line;
      firstText = text;
    }
  }

  public void add(TableLine line) {
    add(line.number(), line.cell(0));
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** The note, if there is anything to say. Its %s becomes "3 lines, first on line 7 (...)". */
  public List<String> note(String template) {
    return isEmpty()
        ? List.of()
        : List.of(
            template.formatted(
                "%s, first on line %d (%s)"
                    .formatted(
                        ReadReport.count(count, "line", "lines"),
                        firstLine,
                        CellText.quote(firstText))));
  }
}
