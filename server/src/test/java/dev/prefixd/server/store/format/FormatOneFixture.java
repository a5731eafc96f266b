package dev.prefixd.server.store.format;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.createIndex;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static dev.prefixd.server.store.Samples.rich;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.store.LocalLog;
import dev.prefixd.server.store.Model;
import dev.prefixd.server.store.Samples;
import dev.prefixd.server.store.SimulatedFolder;
import dev.prefixd.server.store.SteppedLog;
import dev.prefixd.server.store.disk.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The history behind the files in {@code format-1}. It must not change while they do not. */
public final class FormatOneFixture {
  public record Request(Change change, Outcome outcome) {}

  public final Map<String, Request> requests = new LinkedHashMap<>();

  private final SimulatedFolder folder = new SimulatedFolder();
  private final SteppedLog log = new SteppedLog(folder, SteppedLog.EAGER);
  private Model model = Model.EMPTY;

  public FormatOneFixture() throws IOException {
    for (Matching matching : List.of(Matching.EXACT, Matching.FOLDED)) {
      for (Infix infix : List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS)) {
        String index = indexName(matching, infix);
        write(createIndex(index, matching, infix));
        load(index, false, varied());
      }
    }
    load(DEFAULT, false, wide());
    write(createIndex("ranked", Matching.EXACT, Infix.SUBSTRINGS));
    load("ranked", false, numbered("n", 300));
    write(createIndex("empty", Matching.EXACT, Infix.WORDS));
    write(createIndex("dropped", Matching.EXACT, Infix.NONE));
    everyEntryChange("pending");
    log.runCheckpoints();

    everyEntryChange("logged");
    // Leaves a sealed log file, since the checkpoint that would drop it does not fit.
    load("dropped", true, numbered("dropped", 2));
    folder.leaveRoom(LogFileHeader.END);
    log.runCheckpoints();
    folder.heal();

    write(new Change.DeleteIndex("dropped"));
    write(createIndex("late", Matching.FOLDED, Infix.WORDS));
    load("late", true, varied());
    load("late", false, numbered("merged", 2));
    write(put(DEFAULT, "last"));
    assertThat(log.log().append(put("absent", "rejected"), "")).isCompletedExceptionally();
    model = model.after(put("absent", "rejected"));
    cancelledWrite();
  }

  public static String indexName(Matching matching, Infix infix) {
    return (matching + "-" + infix).toLowerCase(Locale.ROOT);
  }

  private static List<Entry> varied() {
    return List.of(
        new Entry("New York", "ny", 8e6, ByteString.EMPTY, List.of("us"), List.of("Big Apple")),
        rich("Zürich"),
        Entry.of("ZURICH", 0.1),
        Entry.of("Springfield", "il", 114_000),
        Entry.of("Springfield", "ma", 155_000),
        Entry.of("Москва", -1),
        Entry.of("서울", Double.MAX_VALUE),
        Entry.of("a\0b$😀", 0),
        Entry.of(" - ", 2));
  }

  /** Wide and deep nodes, long labels and long values. */
  private static List<Entry> wide() {
    List<Entry> entries = new ArrayList<>(numbered("n", 400));
    for (char c = '0'; c <= 'z'; c++) {
      entries.add(Entry.of(c + "x", c % 5));
      entries.add(Entry.of("z".repeat(c - '/'), c));
    }
    entries.add(Entry.of("y".repeat(4096), 1));
    entries.add(new Entry("big", "", 1, ByteString.copyFrom(new byte[700]), List.of(), List.of()));
    return entries;
  }

  private void everyEntryChange(String stem) {
    write(new Change.Put(DEFAULT, List.of(rich(stem), Entry.of(stem + " plain", 0))));
    write(increment(DEFAULT, stem, "7"));
    write(increment(DEFAULT, stem, "7"));
    write(increment(DEFAULT, stem + " plain", ""));
    write(new Change.Delete(DEFAULT, List.of(new EntryKey("n" + stem.length(), ""))));
    write(new Change.DeletePrefix(DEFAULT, "n1" + stem.length(), false));
  }

  private void cancelledWrite() {
    folder.leaveRoom(200);
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    log.group(
        () -> {
          answers.add(log.log().append(put(DEFAULT, "kept"), ""));
          answers.add(log.log().append(new Change.DeletePrefix(DEFAULT, "n", false), ""));
        });
    assertThat(answers.get(1)).isCompletedExceptionally();
    model = model.after(put(DEFAULT, "kept"));
    folder.heal();
  }

  private void write(Change change) {
    String id = "request-" + requests.size();
    requests.put(id, new Request(change, log.write(change, id)));
    model = model.after(change);
  }

  private void load(String index, boolean replace, List<Entry> entries) {
    log.load(index, replace, entries);
    model = model.afterLoad(index, replace, false, entries);
  }

  /** Worked out apart from the engine. */
  public Model contents() {
    return model;
  }

  /** Writes the folder, as a power cut in the middle of a write leaves it, and a backup. */
  public void writeTo(Path target) throws IOException {
    Path data = Files.createDirectories(target.resolve("data"));
    LocalLog.deleteData(data);
    Files.write(target.resolve("backup"), Samples.backupOf(log.log().catalog()));
    log.write(put(DEFAULT, "torn"));
    Map<String, byte[]> files = folder.files();
    String last =
        files.keySet().stream().filter(FileNames::isLogFile).max(String::compareTo).orElseThrow();
    files.compute(last, (name, bytes) -> Arrays.copyOf(bytes, bytes.length - Frame.BYTES - 3));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Files.write(data.resolve(file.getKey()), file.getValue());
    }
  }
}
