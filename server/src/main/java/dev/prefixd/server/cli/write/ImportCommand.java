package dev.prefixd.server.cli.write;

import com.google.common.collect.AbstractIterator;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.LoadResult;
import dev.prefixd.client.Location;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.common.FileOptions;
import dev.prefixd.server.cli.common.IndexFlags;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.files.EntryReader;
import dev.prefixd.server.files.rows.ReadReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Load a word list, CSV, TSV, JSON or .xlsx file: all of it, or nothing.",
      "Format, encoding and columns are detected and reported. The index is created if need be."
    },
    footer = {
      "  prefixd import examples/cities.tsv",
      "  prefixd import towns.csv --term name --weight population --tags country --index towns",
      "  prefixd import products.jsonl.gz --index products --key sku --replace --keep-weights",
      "  prefixd import shop.csv --matching relevance --search-fields brand --fields '*'",
      "  prefixd import shop.xlsx --sheet Products --term Title --weight Sold",
      "  prefixd import reply.json --rows data.items --term name.common",
      "  sort words.txt | uniq -c | prefixd import - --format frequencies",
      "  prefixd import unknown.txt --dry-run | head"
    })
public final class ImportCommand extends DataCommand {
  /** A dry run reads this far before it prints, or "| head" would hide a misspelt column. */
  private static final int ROWS_CHECKED_FIRST = 100;

  @Parameters(paramLabel = "FILE", description = "May be gzipped. - is standard input.")
  Path file = Path.of("-");

  @Option(names = "--replace", description = "Swap the index's contents for the file's, at once.")
  boolean replace;

  @Option(
      names = "--dry-run",
      description = "Print the entries as JSON Lines instead of loading them. Needs no server.")
  boolean dryRun;

  @Mixin IndexFlags indexFlags;
  @Mixin FileOptions fileOptions;

  /** The fields that the index searches, and that no entry so far has had. */
  private final Set<String> unseenFields = new TreeSet<>();

  @Override
  public Integer call() throws IOException {
    if (!dryRun) {
      return super.call();
    }
    try (EntryReader reader = open(fileOptions.target(IndexOptions.defaults(), indexFlags))) {
      List<Entry> first = new ArrayList<>();
      var entry = reader.next();
      for (; entry != null && first.size() < ROWS_CHECKED_FIRST; entry = reader.next()) {
        first.add(toClient(entry));
      }
      if (entry != null) {
        warnOfMissingColumn(reader);
      }
      first.forEach(each -> output.object(Entries.fields(each)));
      for (; entry != null; entry = reader.next()) {
        output.object(Entries.fields(toClient(entry)));
      }
      reader.report().lines().forEach(output::note);
    }
    return ExitCode.OK;
  }

  @Override
  protected void run(PrefixClient client, Index index) throws IOException {
    IndexInfo existing = find(index);
    IndexOptions before = existing == null ? IndexOptions.defaults() : existing.options();
    IndexOptions options = fileOptions.target(before, indexFlags);
    unseenFields.addAll(options.searchFields());
    if (existing != null && existing.entryCount() > 0 && !before.equals(options)) {
      throw new CommandFailure(
          "the index %s has %s; change that with prefixd index update, or import into another"
              .formatted(index.name(), IndexFlags.describe(before)));
    }
    try (EntryReader reader = open(options);
        ImportGuard guard = new ImportGuard(client, index, output)) {
      if (existing == null) {
        guard.createIndex(options);
      } else if (!before.equals(options)) {
        guard.updateIndex(before, options);
      }
      LoadResult result = load(reader, index.withKeepWeights(fileOptions.keepWeights), guard);
      guard.keep();
      report(reader.report(), result, index.name(), existing == null);
    }
  }

  private void warnOfMissingColumn(EntryReader reader) {
    try {
      reader.requireChosenColumns();
    } catch (IOException e) {
      output.note("note: in the first " + ROWS_CHECKED_FIRST + " rows, " + e.getMessage());
    }
  }

  private static @Nullable IndexInfo find(Index index) {
    try {
      return index.info();
    } catch (PrefixException.NotFound e) {
      return null;
    }
  }

  private EntryReader open(IndexOptions options) throws IOException {
    return fileOptions.open(file, options, indexFlags);
  }

  private LoadResult load(EntryReader reader, Index index, ImportGuard guard) throws IOException {
    boolean sized = !FileOptions.isStandardInput(file) && Files.isRegularFile(file);
    try (ProgressBar progress = new ProgressBar(output.console(), sized ? Files.size(file) : 0)) {
      Iterable<Entry> entries =
          () ->
              new AbstractIterator<Entry>() {
                @Override
                protected @Nullable Entry computeNext() {
                  Entry entry = read(reader, progress);
                  if (entry != null) {
                    return entry;
                  }
                  guard.inputEnded(/* isPipe= */ !sized);
                  return endOfData();
                }
              };
      return replace ? index.replaceAll(entries) : index.load(entries);
    }
  }

  private @Nullable Entry read(EntryReader reader, ProgressBar progress) {
    try {
      var entry = reader.next();
      if (entry != null) {
        progress.read(reader.rowsRead(), reader.bytesRead());
        unseenFields.removeAll(entry.fields().keySet());
        return toClient(entry);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // A download that failed at the head of a pipe looks just like this.
    if (replace && reader.rowsRead() == 0) {
      throw new CommandFailure(
          "the file has no entries, so nothing was replaced; to empty an index, use delete --all");
    }
    progress.finishing(reader.rowsRead());
    return null;
  }

  private static Entry toClient(dev.prefixd.server.model.Entry read) {
    Entry entry = Entry.of(read.term(), read.weight());
    // Each of these copies the entry, and most rows of the largest files need none.
    entry = read.id().isEmpty() ? entry : entry.withId(read.id());
    entry = read.payload().isEmpty() ? entry : entry.withPayload(read.payload().toByteArray());
    entry = read.tags().isEmpty() ? entry : entry.withTags(read.tags());
    entry = read.aliases().isEmpty() ? entry : entry.withAliases(read.aliases());
    entry = read.fields().isEmpty() ? entry : entry.withFields(read.fields());
    var at = read.location();
    return at == null ? entry : entry.withLocation(new Location(at.latitude(), at.longitude()));
  }

  private void report(ReadReport read, LoadResult loaded, String index, boolean created) {
    read.lines().forEach(output::note);
    if (loaded.duplicates() > 0 && !read.columns().containsKey("id") && !read.columns().isEmpty()) {
      output.note("note: of rows with one term the last was kept; --id COLUMN keeps them all");
    }
    if (!unseenFields.isEmpty()) {
      output.note(
          "note: the index searches fields that no row gave (%s); --search-fields stores their columns"
              .formatted(String.join(", ", unseenFields)));
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("index", index);
    fields.put("index_created", created);
    fields.put("loaded", loaded.loaded());
    fields.put("duplicates", loaded.duplicates());
    fields.put("rows", read.rows());
    fields.put("bad_rows", read.badRows());
    fields.put("format", read.format());
    fields.put("encoding", read.encoding());
    fields.put("columns", read.columns());
    fields.put("ignored_columns", read.ignoredColumns());
    fields.put("notes", read.notes());
    fields.put("revision", loaded.revision());
    if (output.isJson()) {
      output.object(fields);
    } else {
      output.row(
          "imported %s into %s%s (%s)"
              .formatted(
                  ReadReport.count(loaded.loaded(), "entry", "entries"),
                  created ? "the new index " : "",
                  index,
                  ReadReport.count(loaded.duplicates(), "duplicate", "duplicates")));
    }
  }
}
