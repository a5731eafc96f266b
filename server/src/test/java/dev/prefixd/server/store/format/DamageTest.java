package dev.prefixd.server.store.format;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.store.Model;
import dev.prefixd.server.store.SimulatedFolder;
import dev.prefixd.server.store.SteppedLog;
import dev.prefixd.server.store.StoreLog;
import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Damages a folder with a checkpoint, its base, a Load's base, and two log files. */
class DamageTest {
  private static final String SEALED = FileNames.logFile(3);
  private static final String LAST = FileNames.logFile(5);

  @RegisterExtension final StoreLog messages = new StoreLog();

  private Map<String, byte[]> files;
  private Model whole;
  private Model beforeLastGroup;
  private int lastGroupAt;
  private int markAt;

  @BeforeEach
  void writeFolder() throws IOException {
    SimulatedFolder folder = new SimulatedFolder();
    SteppedLog log = new SteppedLog(folder, SteppedLog.LAZY);
    log.load(DEFAULT, false, numbered("ant", 5));
    log.write(put(DEFAULT, "bee"), "first");
    log.runCheckpoints();
    log.load(DEFAULT, false, numbered("cat", 5));
    log.write(increment(DEFAULT, "bee", ""), "second");
    // Room for the next log file, but not for the checkpoint that would drop this one.
    folder.leaveRoom(LogFileHeader.END);
    log.runCheckpoints();
    folder.heal();
    log.write(put(DEFAULT, "dog"));

    beforeLastGroup = log.contents();
    byte[] logFile = folder.files().get(LAST);
    lastGroupAt = logFile.length - Frame.BYTES;
    // A payload full of well-formed frames must not be taken for the log going on.
    Entry copyOfLog = new Entry("log", "", 0, ByteString.copyFrom(logFile), List.of(), List.of());
    log.group(
        () -> {
          var unused = log.log().append(put(DEFAULT, "eel", "fox"), "");
          unused = log.log().append(new Change.Put(DEFAULT, List.of(copyOfLog)), "");
        });
    whole = log.contents();
    files = folder.files();
    markAt = files.get(LAST).length - Frame.BYTES;
    assertThat(files).hasSize(5).containsKeys(FileNames.CHECKPOINT, SEALED, LAST);
  }

  private SimulatedFolder with(String name, byte[] bytes) {
    Map<String, byte[]> changed = new TreeMap<>(files);
    changed.compute(name, (unused, old) -> bytes);
    return new SimulatedFolder(changed);
  }

  private static byte[] flipped(byte[] bytes, int at) {
    byte[] copy = bytes.clone();
    copy[at] ^= (byte) (1 << at % 8);
    return copy;
  }

  private static void assertRefused(SimulatedFolder folder, String... phrases) {
    Map<String, byte[]> before = folder.files();
    assertThatThrownBy(() -> SteppedLog.recover(folder))
        .isInstanceOf(StoreException.class)
        .hasMessageContainingAll(phrases);
    assertThat(folder.files()).containsExactlyEntriesOf(before);
  }

  @Test
  void everyFlippedByteStopsTheStartAndChangesNothing() {
    files.put("checkpoint.tmp", new byte[1]);
    files.forEach(
        (name, bytes) -> {
          int end = name.equals(LAST) ? markAt : name.endsWith(".tmp") ? 0 : bytes.length;
          for (int at = 0; at < end; at++) {
            assertRefused(with(name, flipped(bytes, at)), name + " is damaged", "restore");
          }
        });
  }

  @Test
  void flippedByteInTheEndMarkLosesNothing() throws IOException {
    for (int at = markAt; at < markAt + Frame.BYTES; at++) {
      assertThat(SteppedLog.recover(with(LAST, flipped(files.get(LAST), at)))).isEqualTo(whole);
    }
  }

  @Test
  void lastGroupCutShortAnywhereIsDroppedWholeAndReported() throws IOException {
    for (int size = lastGroupAt + 1; size < markAt; size++) {
      SimulatedFolder folder = with(LAST, Arrays.copyOf(files.get(LAST), size));
      assertThat(SteppedLog.recover(folder)).isEqualTo(beforeLastGroup);
      assertThat(messages.warnings())
          .last()
          .asString()
          .contains("cut a torn tail of " + (size - lastGroupAt) + " bytes", LAST, "revision 5");
    }
  }

  @Test
  void holeAnywhereInAGroupThatWasNeverSyncedIsATear() throws IOException {
    byte[] unmarked = files.get(LAST).clone();
    Arrays.fill(unmarked, markAt, unmarked.length, (byte) 0);
    for (int at = lastGroupAt; at < markAt; at++) {
      assertThat(SteppedLog.recover(with(LAST, flipped(unmarked, at)))).isEqualTo(beforeLastGroup);
    }
  }

  @Test
  void soundFolderRecoversWithoutAWarning() throws IOException {
    List<String> before = messages.warnings();
    assertThat(SteppedLog.recover(new SimulatedFolder(files))).isEqualTo(whole);
    assertThat(messages.warnings()).isEqualTo(before);
  }

  @Test
  void everyMissingFileStopsTheStart() {
    for (String name : files.keySet()) {
      assertRefused(with(name, null), name + " is missing");
    }
  }

  @Test
  void everyFileButTheLastLogFileIsRefusedWhenCutShort() {
    files.forEach(
        (name, bytes) -> {
          for (int size = 0;
              size < (name.equals(LAST) ? LogFileHeader.END : bytes.length);
              size++) {
            assertRefused(with(name, Arrays.copyOf(bytes, size)), name + " is damaged");
          }
        });
  }

  @Test
  void soundFileUnderAnotherNameIsRefused() {
    List<String> bases = files.keySet().stream().filter(FileNames::isBase).toList();
    assertRefused(with(bases.get(0), files.get(bases.get(1))), bases.get(0) + " is damaged");
    assertRefused(with(LAST, files.get(SEALED)), LAST + " is damaged", "written as " + SEALED);
    assertRefused(with(FileNames.CHECKPOINT, files.get(LAST)), "not begin as a prefixd checkpoint");
  }

  @Test
  void newerFormatIsNotCalledDamage() {
    files.forEach(
        (name, bytes) -> {
          byte[] newer = bytes.clone();
          Binary.wrap(newer).putInt(8, 4).putInt(12, Binary.checksum(newer, 0, 12));
          assertRefused(with(name, newer), name + " has format 4", "Use a newer prefixd");
        });
  }

  @Test
  void clusterMembersFolderIsRefused() {
    assertRefused(new SimulatedFolder(Map.of("cluster-node", new byte[1])), "--node-id");
  }

  @Test
  void leftoversGoAndForeignFilesStay() throws IOException {
    files.put("notes.tmp", new byte[1]);
    List<String> kept = List.copyOf(files.keySet());
    files.put("checkpoint.tmp", new byte[1]);
    files.put(FileNames.base(7), new byte[1]);
    files.put(FileNames.temporary(FileNames.base(8)), new byte[1]);
    files.put(FileNames.logFile(1), new byte[1]);
    SimulatedFolder folder = new SimulatedFolder(files);
    assertThat(SteppedLog.recover(folder)).isEqualTo(whole);
    assertThat(folder.list()).isEqualTo(kept);
  }
}
