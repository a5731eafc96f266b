package dev.prefixd.server.files.input;

import dev.prefixd.server.files.rows.CellText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Names the kinds of file that are not read, which would fail obscurely or become odd terms. */
public final class OtherForms {
  private static final String UNPACK = "; unpack it into a pipe, and import -";
  private static final String EXPORT = "; export its rows as CSV";
  private static final Map<String, String> BY_FIRST_BYTES =
      Map.ofEntries(
          Map.entry("\320\317\021\340", "an old or encrypted Office file; save it as .xlsx or CSV"),
          Map.entry("%PDF-", "a PDF document"),
          Map.entry("{\\rtf", "a rich-text document; save it as plain text"),
          Map.entry("\3757zXZ", "compressed with xz" + UNPACK),
          Map.entry("(\265/\375", "compressed with zstd" + UNPACK),
          Map.entry("BZh91AY", "compressed with bzip2" + UNPACK),
          Map.entry("PAR1\025", "a Parquet file" + EXPORT),
          Map.entry("Obj\1", "an Avro file" + EXPORT),
          Map.entry("PGDMP\1", "a PostgreSQL archive; restore it, and export a table as CSV"),
          Map.entry("SQLite format 3\0", "an SQLite database; export a table as CSV"));

  private static final Pattern MARKUP = Pattern.compile("(?i)\\s*+<(\\?xml|!doctype|html[ >])");

  /** The statements that carry a dump's rows, and the one that comes before them. */
  private static final Pattern SQL =
      Pattern.compile(
          "(?im)^(INSERT INTO \\S.*\\bVALUES\\b|COPY .* FROM stdin;|CREATE TABLE .*\\($)");

  /** The line that psql, mysql, sqlite3, DuckDB and Markdown draw under or above a heading. */
  private static final Pattern RULE = Pattern.compile("(?=.*[-=─═]{3})[-=+|: \\u2500-\\u257F]++");

  /** What psql prints below its rows, even when it draws no rule. */
  public static final Pattern ROW_COUNT = Pattern.compile("\\(\\d+ rows?\\)");

  private OtherForms() {}

  /** Takes a file's first bytes, each as one character. */
  static void refuseBytes(String start) throws IOException {
    for (Map.Entry<String, String> form : BY_FIRST_BYTES.entrySet()) {
      if (start.startsWith(form.getKey())) {
        throw new IOException("this is " + form.getValue());
      }
    }
  }

  /** Takes the start of a text whose format the user has not stated. */
  public static void refuseText(String start, boolean namedTable) throws IOException {
    if (MARKUP.matcher(start).lookingAt()) {
      throw new IOException("this is HTML or XML; if it is not, pass --format");
    }
    if (start.stripLeading().startsWith("```")) {
      throw new IOException("line 1 is a Markdown code fence; remove the fences, or pass --format");
    }
    if (!namedTable && SQL.matcher(start).find()) {
      throw new IOException("this is SQL; run it, and export the table as CSV, or pass --format");
    }
    List<String> top =
        start.lines().map(CellText::trim).filter(line -> !line.isEmpty()).limit(4).toList();
    for (int i = 1; i < top.size(); i++) {
      // The rule lies under the first line, or under a heading that has a rule above it too.
      if (RULE.matcher(top.get(i)).matches()
          && top.get(i - 1).chars().anyMatch(Character::isLetter)
          && (i == 1 || RULE.matcher(top.get(0)).matches())) {
        throw new IOException(
            "this is a table drawn for reading, with the rule %s%s, or pass --format"
                .formatted(CellText.quote(top.get(i)), EXPORT));
      }
    }
  }
}
