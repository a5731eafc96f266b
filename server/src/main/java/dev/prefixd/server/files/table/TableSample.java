package dev.prefixd.server.files.table;

import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.util.List;
import java.util.function.Predicate;

/** The first records of a table. */
record TableSample(List<TableLine> lines) {
  static final int MAX_LINES = 1000;

  /** The share of the lines for which something holds. */
  double share(Predicate<TableLine> test) {
    return lines.isEmpty() ? 0 : (double) lines.stream().filter(test).count() / lines.size();
  }

  /** The share of lines that have more than one cell. */
  double splitShare() {
    return share(line -> line.cells().size() > 1);
  }

  /** The share of lines with a number after their first cell. "10,000 Maniacs" has none. */
  double numberShare() {
    return share(line -> line.cells().stream().skip(1).anyMatch(WrittenNumbers::isNumber));
  }

  List<TableLine> after(long lineNumber) {
    return lines.stream().filter(line -> line.number() > lineNumber).toList();
  }
}
