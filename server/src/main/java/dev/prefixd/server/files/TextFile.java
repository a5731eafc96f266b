package dev.prefixd.server.files;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.FileBytes;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.input.OtherForms;
import dev.prefixd.server.files.input.TextDecoder;
import dev.prefixd.server.files.json.JsonRows;
import dev.prefixd.server.files.json.JsonValue;
import dev.prefixd.server.files.json.JsonWalk;
import dev.prefixd.server.files.json.RowFinder;
import dev.prefixd.server.files.lists.FrequencyRows;
import dev.prefixd.server.files.lists.HunspellRows;
import dev.prefixd.server.files.lists.WordRows;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.OpenFile;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.table.DelimitedSample;
import dev.prefixd.server.files.table.Header;
import dev.prefixd.server.files.table.RowShapes;
import dev.prefixd.server.files.table.Separators;
import dev.prefixd.server.files.table.TableParser;
import dev.prefixd.server.files.table.TableRows;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A text file, whose format comes from the user's flags, its name and its start, in that order. */
final class TextFile implements OpenFile {
  private static final Pattern JSON =
      Pattern.compile("\\s*+(\\{\\s*+\"|\\[\\s*+([\\[{\"]|]\\s*+\\z))");
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t ]*+(\r|\n|\\z)");

  private final ReadOptions options;
  private final String extension;
  private final TextDecoder decoder;
  private final FileText text;
  private final Comments comments;
  private final FileRows rows;

  TextFile(FileBytes source, String name, ReadOptions options) throws IOException {
    this.options = options;
    extension =
        name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").replaceFirst("(?s).*\\.", ".");
    decoder = new TextDecoder(source, options.encoding());
    text = new FileText(decoder);
    while (text.linesRead() < options.skipLines()) {
      if (text.readLine() == null) {
        break;
      }
    }
    comments = Comments.open(text, options);
    try {
      rows = open(options.format() != null ? options.format() : byNameOrStart());
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  @Override
  public FileRows rows() {
    return rows;
  }

  @Override
  public String encoding() {
    return decoder.encoding();
  }

  @Override
  public List<String> notes() {
    return Stream.concat(decoder.notes().stream(), comments.notes().stream()).toList();
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private FileRows open(@Nullable FileFormat format) throws IOException {
    if (options.rows() != null && format != FileFormat.JSON && format != FileFormat.JSONL) {
      throw new IOException("--rows is for JSON, and this is not JSON");
    }
    if (options.sheet() != null) {
      throw new IOException("--sheet is for a workbook, and this is text");
    }
    if (format == null) {
      return table(null);
    }
    if (format.isList() && describesTable()) {
      throw new IOException("a list has no columns; drop the flags for them, or --format");
    }
    return switch (format) {
      case WORDS -> new WordRows(text, comments, false);
      case FREQUENCIES -> new FrequencyRows(text, comments, options);
      case HUNSPELL -> new HunspellRows(text, comments);
      case CSV, TSV -> table(format);
      case JSON, JSONL -> json(format == FileFormat.JSONL);
    };
  }

  /** Null for plain text, which is a word list unless it proves to be a table. */
  private @Nullable FileFormat byNameOrStart() throws IOException {
    String start = text.sample().text();
    OtherForms.refuseText(start, List.of(".csv", ".tsv", ".tab").contains(extension));
    if (extension.equals(".csv")) {
      return FileFormat.CSV;
    } else if (extension.equals(".tsv") || extension.equals(".tab")) {
      return FileFormat.TSV;
    } else if (isNamedLines() || extension.endsWith("json") || JSON.matcher(start).lookingAt()) {
      return isJsonLines(start) ? FileFormat.JSONL : FileFormat.JSON;
    } else if (describesTable()) {
      return FileFormat.CSV;
    }
    return HunspellRows.recognizes(start, extension.equals(".dic")) ? FileFormat.HUNSPELL : null;
  }

  private boolean describesTable() {
    return !options.columns().isEmpty()
        || options.separator() != null
        || Boolean.TRUE.equals(options.header());
  }

  private boolean isNamedLines() {
    return extension.equals(".jsonl") || extension.equals(".ndjson");
  }

  private boolean isJsonLines(String start) throws IOException {
    List<String> lines = firstTwoLines(start);
    if (lines.isEmpty()) {
      return isNamedLines();
    }
    String first = lines.get(0);
    if (first.matches("(?s)\\[\\s*([\\[{].*|]?)")) {
      return false;
    }
    return isNamedLines()
        ? !first.equals("{")
        : JsonValue.isComplete(first) && (lines.size() > 1 || first.startsWith("{"));
  }

  private FileRows json(boolean lines) throws IOException {
    String path = options.rows();
    if (path == null) {
      boolean rowOnEachLine =
          options.format() == FileFormat.JSONL
              || (lines && firstTwoLines(text.sample().text()).size() > 1);
      path =
          rowOnEachLine ? JsonWalk.NO_PATH : RowFinder.find(text, lines && isNamedLines(), options);
    }
    return new JsonRows(text, lines, path, options);
  }

  private FileRows table(@Nullable FileFormat format) throws IOException {
    Character separator = options.separator();
    Matcher declared = SEPARATOR_LINE.matcher(text.sample().text());
    if (declared.lookingAt()) {
      text.readLine();
      separator = separator != null ? separator : (Character) declared.group(1).charAt(0);
    }
    if (separator == null && options.format() == FileFormat.TSV) {
      separator = '\t';
    }
    Separators separators =
        new Separators(comments.blankedIn(text.sample()), text.linesRead(), options);
    DelimitedSample sample =
        separator != null ? separators.with(separator) : separators.detect(format);
    if (sample == null) {
      return new WordRows(text, comments, true);
    }
    Header header = Header.of(sample.table(), options);
    return new TableRows(
        new TableParser(text, sample.dialect(), text.linesRead(), text::startRow),
        sample.dialect().describe(),
        sample.table(),
        header,
        new RowShapes(sample, header, comments, options),
        options);
  }

  private static List<String> firstTwoLines(String start) {
    return start.lines().map(CellText::trim).filter(line -> !line.isEmpty()).limit(2).toList();
  }
}
