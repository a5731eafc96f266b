package dev.prefixd.server.files;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a file's format from the user's flags, its name and its start, in that order. */
final class Formats {
  private static final Pattern JSON =
      Pattern.compile("\\s*+(\\{\\s*+\"|\\[\\s*+([\\[{\"]|]\\s*+\\z))");
  private static final Pattern MARKUP = Pattern.compile("(?i)\\s*+<(\\?xml|!doctype|html[ >])");
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t ]*+(\r|\n|\\z)");

  private Formats() {}

  static Rows open(Text text, String name, ReadOptions options) throws IOException {
    while (text.linesRead() < options.skipLines()) {
      if (text.readLine() == null) {
        break;
      }
    }
    Format format = options.format();
    if (format == null) {
      format = byNameOrStart(name, text.sample().text(), options);
    }
    if (format == Format.WORDS || format == Format.FREQUENCIES) {
      if (describesTable(options)) {
        throw new IOException("a list has no columns; drop the flags for them, or --format");
      }
      return format == Format.WORDS ? new WordRows(text, false) : new FrequencyRows(text);
    }
    if (format == Format.JSON || format == Format.JSONL) {
      return new JsonRows(text, format == Format.JSONL, options);
    }
    TableSample table = table(text, format, options);
    return table == null ? new WordRows(text, true) : new TableRows(text, table, options);
  }

  /** Null for plain text, which is a word list unless it proves to be a table. */
  private static @Nullable Format byNameOrStart(String name, String start, ReadOptions options)
      throws IOException {
    if (MARKUP.matcher(start).lookingAt()) {
      throw new IOException("this is HTML or XML; if it is not, pass --format");
    }
    if (start.stripLeading().startsWith("```")) {
      throw new IOException("line 1 is a Markdown code fence; remove the fences, or pass --format");
    }
    String extension =
        name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").replaceFirst("(?s).*\\.", ".");
    boolean namedLines = extension.equals(".jsonl") || extension.equals(".ndjson");
    if (extension.equals(".csv")) {
      return Format.CSV;
    } else if (extension.equals(".tsv") || extension.equals(".tab")) {
      return Format.TSV;
    } else if (namedLines || extension.equals(".json") || JSON.matcher(start).lookingAt()) {
      return isJsonLines(start, namedLines) ? Format.JSONL : Format.JSON;
    }
    return describesTable(options) ? Format.CSV : null;
  }

  private static boolean describesTable(ReadOptions options) {
    return !options.columns().isEmpty()
        || options.separator() != null
        || Boolean.TRUE.equals(options.header());
  }

  private static boolean isJsonLines(String start, boolean namedLines) throws IOException {
    List<String> lines = start.lines().map(Cells::trim).filter(l -> !l.isEmpty()).limit(2).toList();
    if (lines.isEmpty()) {
      return namedLines;
    }
    String first = lines.get(0);
    if (first.matches("(?s)\\[\\s*([\\[{].*|]?)")) {
      return false;
    }
    return namedLines
        ? !first.equals("{")
        : JsonValue.isComplete(first) && (lines.size() > 1 || first.startsWith("{"));
  }

  private static @Nullable TableSample table(
      Text text, @Nullable Format format, ReadOptions options) throws IOException {
    Character separator = options.separator();
    Matcher declared = SEPARATOR_LINE.matcher(text.sample().text());
    if (declared.lookingAt()) {
      text.readLine();
      separator = separator != null ? separator : (Character) declared.group(1).charAt(0);
    }
    if (separator == null && options.format() == Format.TSV) {
      separator = '\t';
    }
    Separators separators = new Separators(text.sample(), text.linesRead(), options);
    return separator != null ? separators.with(separator) : separators.detect(format);
  }
}
