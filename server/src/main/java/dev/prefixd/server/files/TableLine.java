package dev.prefixd.server.files;

import java.util.List;

/** One record of a table, and the line of the file on which it starts. */
record TableLine(long number, List<String> cells) {
  /** Empty if the record has no such cell. */
  String cell(int position) {
    return position >= 0 && position < cells.size() ? cells.get(position) : "";
  }

  /** The number of cells, not counting empty ones at the end. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  long filledCells() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  boolean hasNumber() {
    return cells.stream().anyMatch(Numbers::isNumber);
  }
}
