package dev.prefixd.server.store;

import static dev.prefixd.server.store.FormatTwoTest.formatOf;
import static dev.prefixd.server.store.Samples.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.testing.Updating;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What takes a folder to format 3, and a stored folder of that format.
 *
 * <p>{@code -Dfixture.rewrite.three=true} writes that folder anew. Once the format is released,
 * that is never the way to fix this test.
 */
class FormatThreeTest {
  private static final Path FORMAT_THREE = Path.of("src/test/fixtures/format-3");
  private static final Entry PLACED = Entry.of("ant", 1).withFields(Map.of(), new Location(0, 0));

  private final SimulatedFolder folder = new SimulatedFolder();
  private SteppedLog log;

  @BeforeEach
  void start() throws IOException {
    log = new SteppedLog(folder, SteppedLog.LAZY);
  }

  static Stream<Change> newChanges() {
    return Stream.of(
        new Change.Put(DEFAULT, List.of(PLACED)),
        new Change.Put(DEFAULT, List.of(Entry.of("ant", 1).withFields(Map.of("f", ""), null))),
        new Change.Put(DEFAULT, List.of(), true),
        new Updating(PLACED.key()).in(DEFAULT),
        new Change.DeleteMatching(DEFAULT, TagFilter.NONE.and("t")),
        Samples.createIndex("new", Matching.RELEVANCE, Infix.NONE),
        new Change.UpdateIndex(DEFAULT, Matching.RELEVANCE, null, null),
        new Change.UpdateIndex(DEFAULT, null, null, null, null, Identity.ID));
  }

  @ParameterizedTest
  @MethodSource("newChanges")
  void theLogSaysFormatThreeBeforeItHoldsANewChange(Change change) {
    log.write(change);
    assertThat(formatOf(folder.files().get(FileNames.logFile(1)))).isEqualTo(3);
  }

  @Test
  void aKeyWithoutATermIsRefusedBeforeItReachesTheLog() {
    assertThatThrownBy(() -> log.write(Samples.increment(DEFAULT, "", "1")))
        .hasMessageEndingWith("term is empty");
    assertThat(log.log().catalog().revision()).isZero();
    assertThat(folder.files().values()).allMatch(bytes -> formatOf(bytes) == 1);
  }

  @Test
  void aBackupSaysFormatThreeWhereverALocationIs() throws IOException {
    log.write(Samples.put(DEFAULT, "bee"));
    log.write(new Change.Put(DEFAULT, List.of(Entry.of("bee", 2)), true));
    assertThat(backupFormat()).as("old entries, by a new change").isEqualTo(1);

    log.write(new Change.Put(DEFAULT, List.of(PLACED)));
    assertThat(backupFormat()).as("pending").isEqualTo(3);
    log.compact(DEFAULT).join();
    log.write(Samples.put(DEFAULT, "cat"));
    log.compact(DEFAULT).join();
    log = new SteppedLog(folder.afterPowerCut(), SteppedLog.LAZY);
    assertThat(backupFormat()).as("in a base").isEqualTo(3);

    log.load(DEFAULT, true, List.of(Entry.of("ant", 1)));
    assertThat(backupFormat()).as("replaced").isEqualTo(1);
    log.load(DEFAULT, false, List.of(PLACED));
    log.write(Samples.increment(DEFAULT, "ant", ""), "id");
    log.write(new Change.DeletePrefix(DEFAULT, "", true));
    assertThat(backupFormat()).as("in a remembered answer").isEqualTo(3);
  }

  @Test
  void aBaseKeepsAllItsOptions() throws IOException {
    IndexOptions options =
        new IndexOptions(
            Matching.RELEVANCE,
            Infix.NONE,
            List.of(List.of("a b", "c")),
            List.of("z", "brand"),
            Identity.ID);
    log.write(new Change.CreateIndex("shop", options));
    log.load("shop", false, List.of(Samples.record("Lamp", "1", "a")));
    log.compact("shop").join();

    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
    assertThat(log.contents().indexes().get("shop").options()).isEqualTo(options);
  }

  @Test
  void aStoredFolderOpensAndAnswers() throws IOException {
    Samples.recordChanges("packed").forEach(log::write);
    log.compact("packed").join();
    log.write(new Change.Put("packed", List.of(Samples.record("Sofa", "1", "a"))));
    Change click = Samples.increment("packed", "", "3");
    Outcome first = log.write(click, "id");
    log.runCheckpoints();
    Samples.recordChanges("logged").forEach(log::write);
    log.load("logged", true, true, List.of(Samples.record("Torch", "1", "a")));
    if (Boolean.getBoolean("fixture.rewrite.three")) {
      FormatTwoTest.write(folder, FORMAT_THREE);
    }

    SteppedLog stored =
        new SteppedLog(new SimulatedFolder(FormatTwoTest.read(FORMAT_THREE)), SteppedLog.LAZY);

    assertThat(stored.contents()).isEqualTo(log.contents());
    assertThat(stored.log().catalog().view("packed").get(new EntryKey("", "3")).term())
        .isEqualTo("Mat");
    assertThat(stored.write(click, "id")).isEqualTo(first);
  }

  private int backupFormat() throws IOException {
    return formatOf(Samples.backupOf(log.log().catalog()));
  }
}
