package dev.prefixd.server.files.table;

import com.google.common.base.Splitter;
import dev.prefixd.server.files.json.JsonValue;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.FileRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits a table's column of tags or aliases. The whole column has one separator, the rarest in
 * ordinary text that it contains, so "Washington, D.C." stays whole beside "NYC|Big Apple". The
 * exception is a column such as GeoNames' alternate names, where commas with no space after them
 * separate so many items that a stray semicolon must be part of a name.
 */
final class ListColumn {
  private static final String SEPARATORS = "|;,";

  /** A list as Python prints it, which is what pandas saves. */
  private static final Pattern PYTHON_ITEM =
      Pattern.compile("\\G(?:^\\[|, )(?:'([^'\\\\]*+)'|\"([^\"\\\\]*+)\")(]$)?");

  /** An array as PostgreSQL prints it. Inside quotes, a backslash escapes. */
  private static final Pattern POSTGRES_ITEM =
      Pattern.compile("(?s)\\G(?:^\\{|,)(?:([^\"\\\\{},]++)|\"((?:[^\"\\\\]++|\\\\.)*+)\")(}$)?");

  private static final Pattern TIGHT_COMMA = Pattern.compile(",[^ \\d]");

  /** How many cells with such commas outweigh one cell with another separator. */
  private static final int COMMA_MAJORITY = 20;

  private final String name;
  private final boolean surelyCommas;
  private final boolean stated;

  /** A database puts every array in braces. Among other cells, "{id}" is plain text. */
  private final boolean allBraced;

  private String separator;
  private boolean used;

  ListColumn(String name, @Nullable String stated, List<String> sample) {
    this.name = name;
    this.stated = stated != null;
    allBraced = sample.stream().allMatch(cell -> cell.isEmpty() || isBraced(cell));
    List<String> cells = sample.stream().filter(cell -> !isBracketed(cell)).toList();
    long commas = cells.stream().filter(TIGHT_COMMA.asPredicate()).count();
    long others = cells.stream().filter(cell -> cell.contains("|") || cell.contains(";")).count();
    surelyCommas = commas >= COMMA_MAJORITY * (others + 1);
    separator = stated != null ? stated : surelyCommas ? "," : rarestIn(String.join("", cells));
  }

  List<String> split(String cell, FileRows rows) throws IOException {
    if (!stated && isBracketed(cell)) {
      return bracketed(cell, rows);
    }
    if (!stated && !surelyCommas) {
      String rarest = rarestIn(separator + cell);
      if (used && !rarest.equals(separator)) {
        throw new IOException(
            "%s, column %s: %s has '%s', but earlier rows were split at '%s'; pass --list-separator"
                .formatted(rows.position(), name, CellText.quote(cell), rarest, separator));
      }
      separator = rarest;
    }
    if (separator.isEmpty() || !cell.contains(separator)) {
      return cell.isEmpty() ? List.of() : List.of(cell);
    }
    used = true;
    return Splitter.on(separator)
        .splitToStream(cell)
        .map(CellText::trim)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  List<String> notes() {
    return used && !stated
        ? List.of(
            "column %s was split at '%s'; --list-separator changes that".formatted(name, separator))
        : List.of();
  }

  private List<String> bracketed(String cell, FileRows rows) throws IOException {
    List<String> items = cell.equals("{}") ? List.of() : JsonValue.items(cell);
    if (items != null) {
      return items;
    }
    items = new ArrayList<>();
    for (Matcher item = (isBraced(cell) ? POSTGRES_ITEM : PYTHON_ITEM).matcher(cell);
        item.find(); ) {
      if (item.group(1) == null) {
        items.add(item.group(2).replaceAll("(?s)\\\\(.)", "$1"));
      } else if (!isBraced(cell) || !item.group(1).equals("NULL")) {
        items.add(item.group(1));
      }
      if (item.group(3) != null) {
        return items;
      }
    }
    throw new BadRow(
        rows.position(),
        name,
        cell,
        "is not a list of strings (--list-separator splits plain text)");
  }

  private boolean isBracketed(String cell) {
    return cell.equals("[]")
        || cell.startsWith("[\"")
        || cell.startsWith("['")
        || (allBraced && isBraced(cell));
  }

  private static boolean isBraced(String cell) {
    return cell.startsWith("{") && cell.endsWith("}");
  }

  private static String rarestIn(String text) {
    for (int i = 0; i < SEPARATORS.length(); i++) {
      if (text.indexOf(SEPARATORS.charAt(i)) >= 0) {
        return SEPARATORS.substring(i, i + 1);
      }
    }
    return "";
  }
}
