package dev.prefixd.server.store;

import static dev.prefixd.server.catalog.Catalog.DEFAULT_INDEX;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The way from format 1 to format 2, and a stored folder of format 2.
 *
 * <p>{@code -Dfixture.rewrite.two=true} writes that folder anew. Once the format is released, that
 * is never the way to fix this test.
 */
class FormatTwoTest {
  private static final Path FORMAT_ONE = Path.of("src/test/fixtures/format-1/data");
  private static final Path FORMAT_TWO = Path.of("src/test/fixtures/format-2");
  private static final Change TO_WORDS =
      new Change.UpdateIndex(DEFAULT_INDEX, Matching.WORDS, null, List.of(List.of("st", "saint")));

  /** Keeps the warning about the first fixture's torn tail out of the output. */
  @RegisterExtension final StoreLog messages = new StoreLog();

  @Test
  void theKeysOfTheFirstReleaseAreRebuiltWhereverACrashFalls() throws IOException {
    Map<String, byte[]> files = read(FORMAT_ONE);
    SimulatedFolder undisturbed = new SimulatedFolder(files);
    Model expected = startAndCheckpoint(undisturbed);
    assertThat(files.keySet())
        .anyMatch(name -> FileNames.isBase(name) && !undisturbed.files().containsKey(name));

    for (int n = 0; n < undisturbed.operations(); n++) {
      SimulatedFolder folder = new SimulatedFolder(files).failFrom(n);
      try {
        assertThat(startAndCheckpoint(folder)).isEqualTo(expected);
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("Input/output error");
      }
      assertThat(SteppedLog.recover(folder.afterTearingPowerCut(new Random(n))))
          .isEqualTo(expected);
    }
  }

  @Test
  void aFileSaysFormatTwoOnlyIfItMayHoldAWordIndex() throws IOException {
    SimulatedFolder folder = new SimulatedFolder();
    SteppedLog log = new SteppedLog(folder, SteppedLog.LAZY);
    log.write(Samples.put(DEFAULT_INDEX, "ant"));
    log.compact(DEFAULT_INDEX).join();
    assertThat(folder.files().values()).allMatch(bytes -> formatOf(bytes) == 1);

    log.write(TO_WORDS);
    assertThat(formatOf(folder.files().get(FileNames.logFile(2)))).isEqualTo(2);
    log.runCheckpoints();
    assertThat(formatOf(folder.files().get(FileNames.CHECKPOINT))).isEqualTo(2);
  }

  @Test
  void aStoredFolderOpensAndAnswers() throws IOException {
    SimulatedFolder played = new SimulatedFolder();
    SteppedLog first = new SteppedLog(played, SteppedLog.LAZY);
    first.load(
        DEFAULT_INDEX,
        true,
        IntStream.range(0, 300).mapToObj(n -> Entry.of("Saint n" + n, n / 2.0)).toList());
    first.write(
        new Change.Put(
            DEFAULT_INDEX, List.of(Samples.rich("Lübeck parseDate " + "long ".repeat(20)))));
    first.write(TO_WORDS);
    first.write(new Change.Delete(DEFAULT_INDEX, List.of(new EntryKey("Saint n199", ""))));
    first.write(new Change.Put(DEFAULT_INDEX, List.of(Entry.of("Saint n1", 500))));
    first.compact(DEFAULT_INDEX).join();
    first.write(new Change.Delete(DEFAULT_INDEX, List.of(new EntryKey("Saint n198", ""))));
    first.runCheckpoints();
    first.write(new Change.CreateIndex("later", IndexOptions.DEFAULT));
    first.write(new Change.UpdateIndex("later", null, Infix.WORDS, null));
    if (Boolean.getBoolean("fixture.rewrite.two")) {
      write(played, FORMAT_TWO);
    }

    SteppedLog stored = new SteppedLog(new SimulatedFolder(read(FORMAT_TWO)), SteppedLog.LAZY);

    assertThat(stored.contents()).isEqualTo(first.contents());
    Entry rich = Samples.rich("");
    for (String typed : List.of("n1 st", "n", "date luebeck", rich.aliases().get(0))) {
      TagFilter filter =
          typed.startsWith("n") ? TagFilter.NONE : new TagFilter(rich.tags(), List.of());
      SuggestQuery query = new SuggestQuery(Match.prefix(typed), filter, 5, 0, false);
      assertThat(stored.log().catalog().view(DEFAULT_INDEX).suggest(query, StopCheck.NONE))
          .isNotEmpty()
          .isEqualTo(first.log().catalog().view(DEFAULT_INDEX).suggest(query, StopCheck.NONE));
    }
  }

  private static Model startAndCheckpoint(SimulatedFolder folder) throws IOException {
    SteppedLog log = new SteppedLog(folder, SteppedLog.LAZY);
    log.runCheckpoints();
    return log.contents();
  }

  static int formatOf(byte[] file) {
    return Binary.wrap(file).getInt(8);
  }

  static Map<String, byte[]> read(Path folder) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (String name : new DiskFolder(folder).list()) {
      files.put(name, Files.readAllBytes(folder.resolve(name)));
    }
    return files;
  }

  static void write(SimulatedFolder files, Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, byte[]> file : files.files().entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue());
    }
  }
}
