package dev.prefixd.server.files.table;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.OtherForms;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.Tally;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks that each record of delimited text has the cells that the table's start leads one to
 * expect. A stray separator or quote would otherwise shift values into other columns.
 */
public final class RowShapes {
  private static final Pattern OTHER_SEPARATOR = Pattern.compile("[\t;,|]-?\\d[\\d.,]{0,40}$");

  private final char separator;
  private final @Nullable TableLine header;
  private final Columns columns;
  private final Comments comments;
  private final int term;
  private final int weight;

  /** The cells that a row has when none is missing and none was split by a stray separator. */
  private final int usualCells;

  private final boolean expectsSeveralCells;
  private final Tally shortRows = new Tally();
  private final Tally longRows = new Tally();

  public RowShapes(DelimitedSample sample, Header found, Comments comments, ReadOptions options) {
    this.comments = comments;
    separator = sample.dialect().separator();
    header = found.line();
    columns = found.columns();
    term = columns.only(EntryField.TERM);
    weight = columns.only(EntryField.WEIGHT);
    int fewestCells =
        found.rowsOf(sample.table()).stream().mapToInt(row -> row.cells().size()).min().orElse(0);
    usualCells =
        header != null
            ? Math.max(header.cells().size(), fewestCells)
            : options.columns().isEmpty() ? 2 : fewestCells;
    expectsSeveralCells = header != null ? header.width() > 1 : sample.table().splitShare() > 0.5;
  }

  /** A record such as "# of items,5" is a row, because it has the shape of one. */
  boolean isComment(TableLine line) {
    if (!comments.isMarked(line.cell(0))) {
      return false;
    }
    boolean fits =
        expectsSeveralCells
            ? line.cells().size() == usualCells
                && (line.width() > 1 || !comments.opensTheFile())
                && (line.cell(weight).isEmpty() || WrittenNumbers.isNumber(line.cell(weight)))
            : header != null && !comments.opensTheFile();
    return (comments.isStated() || !fits) && comments.skips(line.cell(0), line.number());
  }

  void check(TableLine line) throws BadRow {
    int cells = line.cells().size();
    if (cells == 1 && header != null && OtherForms.ROW_COUNT.matcher(line.cell(0)).matches()) {
      throw bad(line, 0, line.cell(0), "is psql's count of rows; psql --csv leaves it out");
    }
    if (cells > usualCells
        && separator == ','
        && WrittenNumbers.isNumber(line.cell(weight))
        && WrittenNumbers.isDigits(line.cell(weight + 1))) {
      throw bad(
          line,
          weight,
          line.cell(weight) + "," + line.cell(weight + 1),
          "may be one number or two cells; put quotes around it, or pass --weight " + (weight + 1));
    }
    if (header != null && cells > header.width() && line.width() > header.width()) {
      throw new BadRow(
          line.position(),
          Integer.toString(line.width()),
          line.cell(line.width() - 1),
          "lies past the header's last column; a cell that holds the separator needs quotes");
    }
    if (header == null && cells > usualCells && usualCells == 2 && line.width() > 2) {
      longRows.add(line);
    }
    for (int i = 0; i < cells; i++) {
      String cell = line.cell(i);
      if ((i == term || separator == '\t')
          && cell.indexOf(separator) >= 0
          && CellText.hasLineBreak(cell)) {
        throw bad(line, i, cell, "seems to be several rows (--no-quotes reads quotes as text)");
      }
    }
    if (expectsSeveralCells && cells < (header == null ? 2 : header.width())) {
      if (cells == 1 && OTHER_SEPARATOR.matcher(line.cell(0)).find()) {
        throw bad(line, 0, line.cell(0), "seems to use another separator than the other rows");
      }
      shortRows.add(line);
    }
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>(shortRows.note("missing cells were read as empty in %s"));
    notes.addAll(longRows.note("cells after the second were ignored in %s"));
    return notes;
  }

  private BadRow bad(TableLine line, int column, String value, String problem) {
    String name = header == null ? Integer.toString(column + 1) : columns.name(column);
    return new BadRow(line.position(), name, value, problem);
  }
}
