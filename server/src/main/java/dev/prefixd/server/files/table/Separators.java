package dev.prefixd.server.files.table;

import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.TableLine;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what separates a table's cells, by reading its start with each usual separator. */
public final class Separators {
  private final FileText.Sample sample;
  private final long linesBefore;
  private final ReadOptions options;

  public Separators(FileText.Sample sample, long linesBefore, ReadOptions options) {
    this.sample = sample;
    this.linesBefore = linesBefore;
    this.options = options;
  }

  public DelimitedSample with(char separator) {
    return DelimitedSample.of(sample, linesBefore, separator, options.quotes());
  }

  /**
   * Returns null for a word list.
   *
   * @param named what the file claims to be, or null for plain text
   */
  public @Nullable DelimitedSample detect(@Nullable FileFormat named) throws IOException {
    // Rarest in ordinary text first: "Paris;1,5" has a semicolon and a decimal comma.
    List<DelimitedSample> readings =
        Stream.of('\t', ';', '|', ',')
            .filter(separator -> sample.text().indexOf(separator) >= 0)
            .map(this::with)
            .filter(read -> read.table().share(line -> line.width() > 1) > 0)
            .toList();
    Optional<DelimitedSample> sure =
        first(readings, read -> isTabs(read) && read.table().splitShare() >= 0.5)
            .or(() -> first(readings, read -> hasHeader(read, named)))
            .or(() -> first(readings, read -> isTabs(read) && named != FileFormat.CSV));
    if (sure.isPresent()) {
      return sure.get();
    }
    if (named == FileFormat.CSV) {
      return first(readings, read -> read.table().numberShare() >= 0.5)
          .or(() -> first(readings, read -> read.table().splitShare() > 0.8))
          .or(() -> first(readings, read -> read.isSeparatedBy(',') && hasWeights(read)))
          .or(() -> first(readings, Separators::hasWeights))
          .orElseGet(() -> with(','));
    }
    Optional<DelimitedSample> numeric = first(readings, read -> read.table().numberShare() >= 0.4);
    if (numeric.isPresent()) {
      return requirePlainTable(numeric.get());
    }
    return named == null ? null : with('\t');
  }

  private boolean hasHeader(DelimitedSample read, @Nullable FileFormat named) {
    TableSample table = read.table();
    TableLine header = Header.recognize(table, options.columns());
    if (header == null || header.width() < 2) {
      return false;
    }
    List<TableLine> below = table.after(header.number());
    boolean rowsFollow = below.isEmpty() || below.stream().anyMatch(l -> l.cells().size() > 1);
    return named == FileFormat.CSV
        || (rowsFollow && Columns.recognized(header.cells(), options.columns()) > 1)
        || (!isProse(read) && table.share(line -> line.cells().size() >= header.width()) > 0.8);
  }

  /** "Paris,2100000" is a row, but "May 5, 1821" and "10,000" may well be terms. */
  private DelimitedSample requirePlainTable(DelimitedSample read) throws IOException {
    TableSample table = read.table();
    long others = table.lines().stream().filter(l -> l.cells().size() < 2).count();
    boolean allNumbers =
        sample.text().lines().map(CellText::trim).allMatch(Separators::isNumberOrBlank);
    if (isProse(read) || allNumbers || others > table.lines().size() / 5) {
      TableLine example =
          table.lines().stream().filter(l -> l.width() > 1).findFirst().orElseThrow();
      throw new IOException(
          "line %d may be one term or the cells %s; pass --format words or --format csv"
              .formatted(example.number(), CellText.list(example.cells())));
    }
    return read;
  }

  /** Whether the separator is a comma that a space follows, as in a sentence. */
  private boolean isProse(DelimitedSample read) {
    return read.isSeparatedBy(',')
        && sample.text().lines().filter(line -> line.matches("[^,\"]*+, .*")).count() * 2
            > sample.text().lines().filter(line -> line.contains(",")).count();
  }

  private static boolean isNumberOrBlank(String line) {
    return line.isEmpty() || WrittenNumbers.isNumber(line);
  }

  private static boolean hasWeights(DelimitedSample read) {
    return read.table().share(line -> WrittenNumbers.isNumber(line.cell(1))) > 0;
  }

  private static boolean isTabs(DelimitedSample read) {
    return read.isSeparatedBy('\t');
  }

  private static Optional<DelimitedSample> first(
      List<DelimitedSample> all, Predicate<DelimitedSample> test) {
    return all.stream().filter(test).findFirst();
  }
}
