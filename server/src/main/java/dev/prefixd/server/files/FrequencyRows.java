package dev.prefixd.server.files;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frequency list: "word 123" on each line, or "123 word" as {@code uniq -c} prints. */
final class FrequencyRows implements Rows {
  private final Text text;
  private final boolean numberFirst;

  FrequencyRows(Text text) throws IOException {
    this.text = text;
    List<String> lines = text.sample().text().lines().map(Cells::trim).toList();
    numberFirst =
        lines.stream().filter(line -> split(line, true) != null).count()
            > lines.stream().filter(line -> split(line, false) != null).count();
  }

  /** Null unless a number stands at that end of the line, apart from the rest. */
  static @Nullable Row split(String line, boolean numberFirst) {
    int step = numberFirst ? 1 : -1;
    int gap = numberFirst ? 0 : line.length() - 1;
    if (line.isEmpty() || Character.isLetter(line.charAt(gap))) {
      return null;
    }
    while (line.charAt(gap) != ' ' && line.charAt(gap) != '\t') {
      gap += step;
      if (gap < 0 || gap == line.length()) {
        return null;
      }
    }
    String left = Cells.trim(line.substring(0, gap));
    String right = Cells.trim(line.substring(gap));
    Row row = numberFirst ? Row.of(right, left) : Row.of(left, right);
    return Numbers.isNumber(row.weight()) ? row : null;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      String line = Cells.trim(raw);
      if (!line.isEmpty()) {
        Row row = split(line, numberFirst);
        if (row == null) {
          throw new BadRow(
              position(),
              "%s does not %s with a number (--skip-lines passes over headings)"
                  .formatted(Cells.quote(line), numberFirst ? "start" : "end"));
        }
        return row;
      }
    }
    return null;
  }

  @Override
  public String position() {
    return "line " + text.linesRead();
  }

  @Override
  public String format() {
    return "frequency list, " + (numberFirst ? "weight then term" : "term then weight");
  }

  @Override
  public Columns columns() {
    return Columns.NONE;
  }

  @Override
  public List<String> notes() {
    return List.of();
  }
}
