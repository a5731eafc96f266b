package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.Thousands;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what the lines of a frequency list say of a line such as "apple 1 234". That is "apple"
 * with the count 1,234, but "boeing 747 120" is "boeing 747" with the count 120.
 */
final class ThousandsEvidence {
  /** Fewer lines than this may be in order by chance. */
  private static final int MIN_ORDERED_LINES = 10;

  private static final Pattern UNSPACED_THOUSANDS = Pattern.compile("\\d{4}|\\d[^\\d]\\d{3}");

  private final boolean countFirst;
  private final Order plainOrder = new Order();
  private final Order groupedOrder = new Order();
  private @Nullable Thousands proven;
  private long lines;

  ThousandsEvidence(boolean countFirst) {
    this.countFirst = countFirst;
  }

  /** Takes a line as the file has it. Returns whether the matter is now settled. */
  boolean add(String raw) {
    String line = CellText.trim(raw);
    FileRow plain = proven == null ? FrequencyLine.split(line, countFirst) : null;
    if (plain != null) {
      FileRow grouped = FrequencyLine.splitGrouped(line, countFirst);
      if (grouped != null) {
        // Neither a count nor, as a rule, a number in a term is written "034".
        proven = grouped.weight().contains(" 0") && !countFirst ? Thousands.SPACE : null;
        if (line.indexOf('\t') >= 0 && grouped.entry().term().indexOf('\t') < 0) {
          proven = Thousands.SPACE;
        }
      } else if (UNSPACED_THOUSANDS.matcher(plain.weight()).lookingAt()
          || (countFirst && raw.startsWith(" "))) {
        // The second is what uniq -c prints.
        proven = Thousands.NONE;
      }
      lines++;
      plainOrder.add(plain);
      groupedOrder.add(grouped != null ? grouped : plain);
    }
    return proven != null;
  }

  @Nullable Thousands proven() {
    return proven;
  }

  /** Once every line is in. Most lists are sorted by count, and only one reading keeps that. */
  @Nullable Thousands conclusion() {
    if (proven != null || lines < MIN_ORDERED_LINES || plainOrder.holds() == groupedOrder.holds()) {
      return proven;
    }
    return plainOrder.holds() ? Thousands.NONE : Thousands.SPACE;
  }

  private static final class Order {
    private double previous = Double.NaN;
    private boolean rises;
    private boolean falls;

    void add(FileRow row) {
      double count = WrittenNumbers.parse(row.weight(), Decimal.POINT);
      rises |= count > previous;
      falls |= count < previous;
      previous = count;
    }

    boolean holds() {
      return !(rises && falls);
    }
  }
}
