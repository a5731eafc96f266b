package dev.prefixd.server.cli.common;

import dev.prefixd.client.Identity;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.files.EntryReader;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.StoredFields;
import dev.prefixd.server.files.rows.Thousands;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how to read a file, for {@code import} and {@code serve --load}. */
public final class FileOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--term",
      paramLabel = "COLUMN",
      description = "The column of terms: a heading, a number from 1, or a JSON path like a.b.")
  @Nullable String term;

  @Option(
      names = "--weight",
      paramLabel = "COLUMN",
      description = "The column of weights, or none.")
  @Nullable String weight;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "The column that tells apart rows with one term, or none.")
  @Nullable String id;

  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      description = "As --id, and the index knows its entries by that alone.")
  @Nullable String key;

  @Option(names = "--payload", paramLabel = "COLUMN", description = "The column of payloads.")
  @Nullable String payload;

  @Option(names = "--tags", paramLabel = "COLUMN", split = ",", description = "Columns of tags.")
  @Nullable List<String> tags;

  @Option(
      names = "--aliases",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns of other names.")
  @Nullable List<String> aliases;

  @Option(
      names = "--fields",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Columns to store as fields, each as COLUMN or NAME=COLUMN. '*' is all that have no other use.")
  List<String> fields = new ArrayList<>();

  @Option(names = "--latitude", paramLabel = "COLUMN", description = "The column of degrees north.")
  @Nullable String latitude;

  @Option(names = "--longitude", paramLabel = "COLUMN", description = "The column of degrees east.")
  @Nullable String longitude;

  @Option(names = "--keep-weights", description = "An entry that exists keeps its weight.")
  public boolean keepWeights;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "words, frequencies (\"word 123\"), hunspell, csv, tsv, jsonl or json. Default: detected.")
  @Nullable FileFormat format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1250. Default: UTF-8, UTF-16 or Windows-1252, detected.")
  @Nullable String encoding;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "What separates cells: a character, or tab. Default: detected.")
  @Nullable String separator;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The weights' decimal mark: point or comma. Default: detected.")
  @Nullable Decimal decimal;

  @Option(
      names = "--thousands",
      paramLabel = "MARK",
      description =
          "In a frequency list, space if \"1 234\" is one count, or none. Default: detected.")
  @Nullable Thousands thousands;

  @Option(
      names = "--rows",
      paramLabel = "PATH",
      description = "Where a JSON document has its rows, such as data.items. Default: detected.")
  @Nullable String rows;

  @Option(
      names = "--sheet",
      paramLabel = "SHEET",
      description = "A workbook's sheet, by name or by number from 1. Default: the only one.")
  @Nullable String sheet;

  @Option(
      names = "--comments",
      paramLabel = "MARKER",
      description = "What starts a comment line, or none. Default: # and a space.")
  @Nullable String comments;

  @Option(names = "--header", description = "The table has a header. Default: detected.")
  boolean header;

  @Option(names = "--no-header", description = "The table has none.")
  boolean noHeader;

  @Option(names = "--no-quotes", description = "Double quotes in the table are plain text.")
  boolean noQuotes;

  @Option(
      names = "--list-separator",
      paramLabel = "TEXT",
      description = "What separates tags or aliases in a cell, or none. Default: | ; or a comma.")
  @Nullable String listSeparator;

  @Option(names = "--skip-lines", paramLabel = "N", description = "Pass over the first N lines.")
  int skipLines;

  @Option(names = "--skip-bad-rows", description = "Report bad rows and go on without them.")
  boolean skipBadRows;

  /** The options of the index that is to take the file, given those that it has. */
  public IndexOptions target(IndexOptions before, IndexFlags flags) {
    if (key != null
        && (id != null || key.equals("none") || flags.identity == Identity.TERM_AND_ID)) {
      throw CommandFailure.usage(
          "--key needs a column, and stands for both --id and --identity id");
    }
    return flags.over(key == null ? before : before.withIdentity(Identity.ID));
  }

  /** Opens a file, or standard input for "-". Skipped rows are reported on standard error. */
  public EntryReader open(Path file, IndexOptions index, IndexFlags flags) throws IOException {
    var target = IndexFlags.toModel(index);
    ReadOptions options = options(storedFields(flags));
    Console console = Console.of(command);
    Consumer<String> onBadRow = console::note;
    if (isStandardInput(file)) {
      return new EntryReader(console.in(), "standard input", options, target, onBadRow);
    }
    if (Files.isDirectory(file)) {
      throw new CommandFailure(file + " is a folder, not a file");
    }
    return new EntryReader(Files.newInputStream(file), file.toString(), options, target, onBadRow);
  }

  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  private StoredFields storedFields(IndexFlags flags) {
    List<String> items = new ArrayList<>(fields);
    boolean rest = items.removeAll(List.of("*"));
    items.remove("none");
    items.addAll(flags.searchColumns());
    return new StoredFields(FieldNames.parse(items), rest);
  }

  private ReadOptions options(StoredFields stored) {
    if ((latitude == null) != (longitude == null)) {
      throw CommandFailure.usage("--latitude and --longitude go together");
    }
    if (header && noHeader) {
      throw CommandFailure.usage("--header and --no-header contradict each other");
    }
    if (skipLines < 0) {
      throw CommandFailure.usage("--skip-lines must not be negative");
    }
    if ("none".equals(term)) {
      throw CommandFailure.usage("--term needs a column");
    }
    Map<EntryField, List<String>> columns = new EnumMap<>(EntryField.class);
    choose(columns, EntryField.TERM, term);
    choose(columns, EntryField.WEIGHT, weight);
    choose(columns, EntryField.ID, key != null ? key : id);
    choose(columns, EntryField.LATITUDE, latitude);
    choose(columns, EntryField.LONGITUDE, longitude);
    choose(columns, EntryField.PAYLOAD, payload);
    if (tags != null) {
      columns.put(EntryField.TAGS, tags);
    }
    if (aliases != null) {
      columns.put(EntryField.ALIASES, aliases);
    }
    if (!stored.equals(StoredFields.NONE)) {
      columns.put(EntryField.FIELDS, List.copyOf(stored.columns().values()));
    }
    return new ReadOptions(
        format,
        encoding == null ? null : charset(encoding),
        separator == null ? null : character(separator),
        decimal,
        thousands,
        rows,
        sheet,
        "none".equals(comments) ? "" : comments,
        (header || noHeader) ? header : null,
        noQuotes ? false : null,
        "none".equals(listSeparator) ? "" : listSeparator,
        skipLines,
        skipBadRows,
        columns,
        stored);
  }

  private static void choose(
      Map<EntryField, List<String>> columns, EntryField field, @Nullable String name) {
    if (name != null) {
      columns.put(field, List.of(name));
    }
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw CommandFailure.usage(
          "--encoding '" + name + "' is not known; try a name such as UTF-8 or windows-1250");
    }
  }

  private static char character(String separator) {
    if (separator.equals("tab") || separator.equals("\\t")) {
      return '\t';
    }
    if (separator.length() != 1 || "\"\r\n".contains(separator)) {
      throw CommandFailure.usage("--separator must be tab, or one character other than a quote");
    }
    return separator.charAt(0);
  }
}
