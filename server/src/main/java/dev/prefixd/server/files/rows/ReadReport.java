package dev.prefixd.server.files.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How a file was read, so that its owner can see a wrong guess.
 *
 * @param columns the column that filled each field
 * @param rows those that became entries
 */
public record ReadReport(
    String source,
    String format,
    String encoding,
    Map<String, String> columns,
    List<String> ignoredColumns,
    long rows,
    long badRows,
    List<String> notes) {

  /** The report in words. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "read %s from %s (%s; %s)%s"
            .formatted(
                count(rows, "row", "rows"),
                source,
                format,
                encoding,
                badRows == 0 ? "" : " and skipped " + count(badRows, "bad row", "bad rows")));
    if (!columns.isEmpty()) {
      lines.add(
          columns.entrySet().stream()
                  .map(column -> column.getKey() + " = " + column.getValue())
                  .collect(Collectors.joining(", ", "columns: ", ""))
              + (ignoredColumns.isEmpty() ? "" : "; ignored: " + CellText.list(ignoredColumns)));
    }
    notes.forEach(note -> lines.add("note: " + note));
    return lines;
  }

  /** Such as "1 row" or "135,233 rows". */
  public static String count(long number, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
  }
}
