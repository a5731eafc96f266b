package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways to split a trimmed line of a frequency list into a term and a count. */
final class FrequencyLine {
  private static final String GROUPED = "([-+]?[1-9]\\d{0,2}(?: \\d{3}){1,5}(?:[.,]\\d+)?)";
  private static final Pattern GROUPED_LAST = Pattern.compile("[ \t]" + GROUPED + "$");
  private static final Pattern GROUPED_FIRST = Pattern.compile("^" + GROUPED + "[ \t]");

  private FrequencyLine() {}

  /** Takes the word at one end as the count. Null unless it is a number. */
  static @Nullable FileRow split(String line, boolean countFirst) {
    int step = countFirst ? 1 : -1;
    int gap = countFirst ? 0 : line.length() - 1;
    if (line.isEmpty() || Character.isLetter(line.charAt(gap))) {
      return null;
    }
    while (line.charAt(gap) != ' ' && line.charAt(gap) != '\t') {
      gap += step;
      if (gap < 0 || gap == line.length()) {
        return null;
      }
    }
    FileRow row = splitAt(line, gap, countFirst);
    return WrittenNumbers.isNumber(row.weight()) ? row : null;
  }

  /** Takes several words, such as "12 500", as the count. Null if the line has none like that. */
  static @Nullable FileRow splitGrouped(String line, boolean countFirst) {
    Matcher count = (countFirst ? GROUPED_FIRST : GROUPED_LAST).matcher(line);
    if (!(countFirst ? count.lookingAt() : count.find())) {
      return null;
    }
    return splitAt(line, countFirst ? count.end(1) : count.start(1), countFirst);
  }

  private static FileRow splitAt(String line, int gap, boolean countFirst) {
    String left = CellText.trim(line.substring(0, gap));
    String right = CellText.trim(line.substring(gap));
    return countFirst ? FileRow.of(right, left) : FileRow.of(left, right);
  }
}
