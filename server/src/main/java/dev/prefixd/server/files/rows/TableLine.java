package dev.prefixd.server.files.rows;

import java.util.List;
import java.util.Map;

/**
 * One record of a table, and the line of the file on which it starts.
 *
 * @param kinds by position, the cells of a sheet that are not text
 */
public record TableLine(long number, List<String> cells, Map<Integer, CellKind> kinds) {
  public enum CellKind {
    TEXT,
    NUMBER,
    /** A formula that failed or has no stored result. */
    ERROR
  }

  public String position() {
    return "line " + number;
  }

  public CellKind kind(int position) {
    return kinds.isEmpty() ? CellKind.TEXT : kinds.getOrDefault(position, CellKind.TEXT);
  }

  /** Empty if the record has no such cell. */
  public String cell(int position) {
    return position >= 0 && position < cells.size() ? cells.get(position) : "";
  }

  /** The number of cells, not counting empty ones at the end. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  public long filledCells() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  public boolean hasNumber() {
    return cells.stream().anyMatch(WrittenNumbers::isNumber);
  }
}
