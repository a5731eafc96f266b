package dev.prefixd.server.store;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.backupOf;
import static dev.prefixd.server.store.Samples.createIndex;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static dev.prefixd.server.store.Samples.rich;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.SealedFile;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.FileBlob;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupsTest {
  private static final Change INCREMENT = increment("words", "new york", "7");

  @TempDir Path temp;

  private static Outcome fill(ChangeLog log, int entries) {
    log.append(createIndex("words", Matching.FOLDED, Infix.WORDS), "").join();
    log.append(createIndex("empty", Matching.EXACT, Infix.NONE), "").join();
    for (String index : List.of(DEFAULT, "words")) {
      log.append(new Change.Put(index, numbered(index + " ", entries)), "").join();
      log.compact(index).join();
    }
    log.append(new Change.DeletePrefix(DEFAULT, "default 1", false), "").join();
    log.append(new Change.Put("words", List.of(rich("new york"))), "").join();
    log.append(INCREMENT, "earlier").join();
    return log.append(INCREMENT, "id").join();
  }

  private static byte[] smallBackup() throws IOException {
    try (MemoryLog log = new MemoryLog()) {
      fill(log, 3);
      return backupOf(log.catalog());
    }
  }

  @Test
  void aFolderThatCannotHoldTheBackupIsNamed() throws IOException {
    Path file = temp.resolve("absent/x.bak");
    assertThatThrownBy(() -> Backups.save(List.<byte[]>of().iterator(), file))
        .hasMessage("cannot write %s: the folder %s does not exist", file, file.getParent());
    Files.createFile(file.getParent());
    assertThatThrownBy(() -> Backups.save(List.<byte[]>of().iterator(), file))
        .hasMessage("cannot write %s: %s is not a folder", file, file.getParent());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void backupHoldsOneRevisionWhateverHappensWhileItIsRead(boolean onDisk) throws IOException {
    Path file = temp.resolve("backup");
    Model expected;
    Outcome first;
    try (ChangeLog log =
        onDisk ? LocalLog.open(temp.resolve("live"), SteppedLog.LAZY) : new MemoryLog()) {
      first = fill(log, 15_000);
      expected = Model.of(log.catalog());
      BackupStream stream = new BackupStream(log.catalog().checkpoint());
      byte[] start = stream.next().toByteArray();
      log.append(new Change.DeleteIndex("words"), "").join();
      log.append(put(DEFAULT, "later"), "").join();
      log.compact(DEFAULT).join();
      byte[] rest = Samples.drain(stream);
      assertThat(rest).isNotEmpty();
      Backups.save(List.of(start, rest).iterator(), file);
    }

    assertThat(Backups.restore(file, temp.resolve("restored")))
        .isEqualTo(
            new Backups.Summary(
                expected.revision(), List.of(DEFAULT, "empty", "words"), Files.size(file)));
    try (LocalLog log = LocalLog.open(temp.resolve("restored"), SteppedLog.LAZY);
        Catalog inMemory = Catalog.inMemory()) {
      assertThat(Model.of(log.catalog())).isEqualTo(expected);
      assertThat(log.append(INCREMENT, "id").join()).isEqualTo(first);
      inMemory.restore(Backups.read(file, new HeapBlobStore()));
      assertThat(Model.of(inMemory)).isEqualTo(expected);
    }
  }

  @Test
  void flippedOrMissingBytesRestoreNothing() throws IOException {
    byte[] sound = smallBackup();
    Path file = temp.resolve("backup");
    for (int at = 0; at < sound.length; at++) {
      byte[] flipped = sound.clone();
      flipped[at] ^= 0x10;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, at))) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> Backups.restore(file, temp.resolve("data")))
            .hasMessageStartingWith(file + " is damaged");
      }
    }
    assertThat(temp.resolve("data")).doesNotExist();
  }

  @Test
  void brokenDownloadKeepsTheEarlierBackup() throws IOException {
    byte[] sound = smallBackup();
    Path file = Files.write(temp.resolve("backup"), sound);
    byte[] half = Arrays.copyOf(sound, sound.length / 2);
    assertThatThrownBy(() -> Backups.save(List.of(half).iterator(), file))
        .isInstanceOf(StoreException.class);
    assertThat(file).hasBinaryContent(sound);
    assertThat(new DiskFolder(temp).list()).containsExactly("backup");
  }

  @Test
  void restoreLeavesAFolderThatIsNotEmptyAlone() throws IOException {
    Path file = Files.write(temp.resolve("backup"), smallBackup());
    assertThatThrownBy(() -> Backups.restore(file, temp))
        .hasMessageContainingAll(temp.toString(), "is not empty");
    assertThat(new DiskFolder(temp).list()).containsExactly("backup");
  }

  @Test
  void interruptedRestoreIsNeverServedInPart() throws IOException {
    SimulatedFolder source = new SimulatedFolder(Map.of("backup", smallBackup()));
    SealedFile backup = SealedFile.open(source, "backup", FileKind.BACKUP);
    SimulatedFolder done = new SimulatedFolder();
    Backups.restore(backup, done);
    Model whole = SteppedLog.recover(done.afterPowerCut());
    assertThat(whole.indexes()).hasSize(3);

    for (int n = 0; n < done.operations(); n++) {
      SimulatedFolder folder = new SimulatedFolder().failFrom(n);
      assertThatThrownBy(() -> Backups.restore(backup, folder)).isInstanceOf(IOException.class);
      SimulatedFolder left = folder.afterTearingPowerCut(new Random(n));
      if (left.files().containsKey(FileNames.CHECKPOINT)) {
        assertThat(SteppedLog.recover(left)).isEqualTo(whole);
      } else if (!left.files().isEmpty()) {
        assertThatThrownBy(() -> SteppedLog.recover(left))
            .hasMessageContaining("checkpoint is missing");
      }
    }
  }

  @Test
  void baseThatRotsUnderARunningServerIsNotBackedUp() throws IOException {
    try (LocalLog log = LocalLog.open(temp, SteppedLog.LAZY)) {
      fill(log, 3);
      Path base = ((FileBlob) log.catalog().checkpoint().indexes().get(0).base().blob()).path();
      try (RandomAccessFile file = new RandomAccessFile(base.toFile(), "rw")) {
        file.seek(FileKind.HEADER_BYTES);
        file.writeInt(0x5a5a5a5a);
      }
      assertThatThrownBy(() -> backupOf(log.catalog())).hasMessageContaining(base + " is damaged");
    }
  }
}
