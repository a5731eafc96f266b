package dev.prefixd.server.files;

import dev.prefixd.server.files.input.FileBytes;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.OpenFile;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.ReadReport;
import dev.prefixd.server.files.table.Workbook;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.InvalidField;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams the entries of a file, in its order and within the server's limits.
 *
 * <p>A late row can show that earlier ones were misread, so commit nothing until {@link #next} has
 * returned null. Every exception's message is fit to print. Not thread-safe.
 */
public final class EntryReader implements Closeable {
  private final InputStream in;
  private final String name;
  private final ReadOptions options;
  private final Consumer<String> onBadRow;
  private final FileBytes source;
  private final OpenFile contents;
  private final FileRows rows;
  private final IndexOptions target;
  private final WeightColumn weights;
  private @Nullable HeldEntries held;
  private long goodRows;
  private long badRows;

  /**
   * Reads enough to know the format. Takes over the stream, and closes it on failure.
   *
   * @param name what messages call the file; its extension is a hint of the format
   * @param target the index that the entries must fit
   * @param onBadRow hears of each row that is skipped
   */
  public EntryReader(
      InputStream in,
      String name,
      ReadOptions options,
      IndexOptions target,
      Consumer<String> onBadRow)
      throws IOException {
    this.in = in;
    this.name = name;
    this.options = options;
    this.target = target;
    this.onBadRow = onBadRow;
    try {
      source = new FileBytes(in);
      contents =
          source.isZip() ? new Workbook(source, options) : new TextFile(source, name, options);
    } catch (IOException e) {
      in.close();
      throw new IOException(name + ": " + e.getMessage(), e);
    }
    rows = contents.rows();
    weights = new WeightColumn(rows, options.decimal());
  }

  /** The next entry, or null at the end. */
  public @Nullable Entry next() throws IOException {
    try {
      while (true) {
        Entry released = release();
        if (released != null) {
          return released;
        }
        try {
          FileRow row = rows.next();
          if (row == null) {
            if (held != null) {
              throw weights.undecided();
            }
            return null;
          }
          Entry entry = convertOrHold(row);
          if (entry != null) {
            return entry;
          }
        } catch (BadRow e) {
          skip(e);
        }
      }
    } catch (IOException e) {
      throw new IOException(name + ": " + e.getMessage(), e);
    }
  }

  /** Throws if a column that the user chose has not been met yet. JSON may still bring it. */
  public void requireChosenColumns() throws IOException {
    rows.columns().requireChosen(options.columns());
  }

  /** How much of the stream has been consumed. */
  public long bytesRead() {
    return source.bytesRead();
  }

  /** The rows that have become entries so far. */
  public long rowsRead() {
    return goodRows;
  }

  /** Complete once {@link #next} has returned null. */
  public ReadReport report() {
    return new ReadReport(
        name,
        rows.format() + (source.isGzipped() ? ", gzipped" : ""),
        contents.encoding(),
        rows.columns().used(),
        rows.columns().ignored(),
        goodRows,
        badRows,
        Stream.of(contents.notes(), rows.notes(), weights.notes()).flatMap(List::stream).toList());
  }

  @Override
  public void close() throws IOException {
    try (in;
        contents) {
      if (held != null) {
        held.close();
      }
    }
  }

  /** Once one entry waits all later ones do, since of two with one identity the last wins. */
  private @Nullable Entry convertOrHold(FileRow row) throws IOException {
    check(row.entry());
    WeightColumn.Meanings weight = weights.read(row);
    Entry entry = row.entry().withWeight(weight.withPoint());
    goodRows++;
    if (held == null) {
      if (!weight.isAmbiguous()) {
        return entry;
      }
      held = new HeldEntries();
    }
    held.add(entry, weight.withComma());
    return null;
  }

  /** Applies the server's rules here, where a fault still has a line and a column. */
  private void check(Entry entry) throws BadRow {
    try {
      EntryRules.check(entry);
      EntryRules.checkIn(target, entry);
    } catch (InvalidField e) {
      String part = e.field().replaceFirst("^location\\.|(?<!^fields)\\[\\d+]$", "");
      String column = rows.columns().used().getOrDefault(part, part);
      throw new BadRow(rows.position(), column, e.value(), e.problem());
    }
  }

  private @Nullable Entry release() throws IOException {
    Decimal decimal = weights.decimal();
    if (held == null || decimal == null) {
      return null;
    }
    Entry entry = held.take(decimal);
    if (entry == null) {
      held.close();
      held = null;
    }
    return entry;
  }

  private void skip(BadRow row) throws IOException {
    if (!options.skipBadRows()) {
      throw new IOException(row.getMessage() + "; --skip-bad-rows leaves such rows out", row);
    }
    badRows++;
    onBadRow.accept(name + ": skipped " + row.getMessage());
  }
}
