package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.Tally;
import dev.prefixd.server.files.rows.Thousands;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frequency list: "word 123" on each line, or "123 word" as {@code uniq -c} prints. */
public final class FrequencyRows extends ListRows {
  private final boolean countFirst;
  private final ThousandsEvidence evidence;
  private @Nullable Thousands thousands;
  private final Tally groupedCounts = new Tally();

  public FrequencyRows(FileText text, Comments comments, ReadOptions options) throws IOException {
    super(text, comments);
    List<String> lines = text.sample().text().lines().map(CellText::trim).toList();
    countFirst =
        lines.stream().filter(line -> FrequencyLine.split(line, true) != null).count()
            > lines.stream().filter(line -> FrequencyLine.split(line, false) != null).count();
    evidence = new ThousandsEvidence(countFirst);
    thousands = options.thousands();
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      String line = CellText.trim(raw);
      if (!line.isEmpty() && !comments.skips(line, text.linesRead())) {
        if (thousands == null && evidence.add(raw)) {
          thousands = evidence.proven();
        }
        return split(line);
      }
    }
    return null;
  }

  @Override
  public String format() {
    return "frequency list, " + (countFirst ? "weight then term" : "term then weight");
  }

  @Override
  public List<String> notes() {
    return groupedCounts.note("spaces were read as separating thousands in %s");
  }

  private FileRow split(String line) throws IOException {
    FileRow plain = FrequencyLine.split(line, countFirst);
    if (plain == null) {
      throw new BadRow(
          position(),
          "%s does not %s with a number (--skip-lines passes over headings)"
              .formatted(CellText.quote(line), countFirst ? "start" : "end"));
    }
    FileRow grouped =
        thousands == Thousands.NONE ? null : FrequencyLine.splitGrouped(line, countFirst);
    if (grouped == null) {
      return plain;
    }
    if (thousands == null) {
      thousands =
          text.lookAhead(this::readEvidence, "look ahead in it; pass --thousands").conclusion();
    }
    if (thousands == null) {
      throw new IOException(
          "%s: the number in %s may be %s or %s; pass --thousands space or --thousands none"
              .formatted(position(), CellText.quote(line), grouped.weight(), plain.weight()));
    }
    if (thousands == Thousands.NONE) {
      return plain;
    }
    groupedCounts.add(text.linesRead(), line);
    return grouped;
  }

  private ThousandsEvidence readEvidence() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      if (!comments.isMarked(raw) && evidence.add(raw)) {
        break;
      }
    }
    return evidence;
  }
}
