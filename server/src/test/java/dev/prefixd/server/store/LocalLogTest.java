package dev.prefixd.server.store;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.createIndex;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.NewFile;
import dev.prefixd.server.store.format.LogFileHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the log writes and when, step by step on a simulated disk. */
class LocalLogTest {
  @RegisterExtension final StoreLog messages = new StoreLog();

  private final SimulatedFolder folder = new SimulatedFolder();
  private SteppedLog log;

  @BeforeEach
  void open() throws IOException {
    log = new SteppedLog(folder, SteppedLog.EAGER);
  }

  private List<String> bases() {
    return folder.files().keySet().stream().filter(name -> name.contains(".base")).toList();
  }

  private long logBytes() {
    return folder.files().entrySet().stream()
        .filter(file -> FileNames.isLogFile(file.getKey()))
        .mapToLong(file -> file.getValue().length)
        .sum();
  }

  private static void assertRefused(ThrowingCallable call, Reason reason, String phrase) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown instanceof CompletionException ? thrown.getCause() : thrown)
        .hasMessageContaining(phrase)
        .isInstanceOfSatisfying(
            RejectedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  @Test
  void groupSharesOneFsyncAndIsNeitherVisibleNorAnsweredBeforeIt() {
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    List<Model> atFsync = new ArrayList<>();
    folder.beforeFileSync(
        () -> {
          atFsync.add(log.contents());
          assertThat(answers).noneMatch(CompletableFuture::isDone);
        });
    log.group(
        () -> {
          for (int i = 0; i < 64; i++) {
            answers.add(log.log().append(increment(DEFAULT, "ant", ""), ""));
          }
        });
    assertThat(atFsync).containsExactly(Model.EMPTY);
    assertThat(answers.get(63).join()).isEqualTo(new Outcome(64, 0, 0, Entry.of("ant", 64)));
  }

  @Test
  void idleIndexNeitherPinsTheLogNorIsRewritten() throws IOException {
    log.write(createIndex("idle", Matching.EXACT, Infix.NONE));
    log.load("idle", false, numbered("ant", 20));
    log.write(put("idle", "pending"));
    List<String> idleBase = bases();
    for (int i = 0; i < 20; i++) {
      log.write(put(DEFAULT, "bee" + i));
    }
    log.runCheckpoints();

    assertThat(logBytes()).isEqualTo(LogFileHeader.END);
    assertThat(bases()).hasSize(2).containsAll(idleBase);
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
  }

  @Test
  void logThatGrowsWithoutACompactionIsStillDropped() throws IOException {
    log = new SteppedLog(folder, SteppedLog.LAZY);
    Entry big = new Entry("a", "", 0, ByteString.copyFrom(new byte[1 << 16]), List.of(), List.of());
    Change megabytes = new Change.Put(DEFAULT, Collections.nCopies(60, big));
    for (int i = 0; i < 5; i++) {
      log.runCheckpoints();
      log.write(megabytes);
    }
    assertThat(logBytes()).isGreaterThan(Checkpointer.MIN_LOG_BYTES);
    log.runCheckpoints();
    assertThat(logBytes()).isEqualTo(LogFileHeader.END);
    assertThat(bases()).isEmpty();
  }

  @Test
  void baseRunAndCheckpointReachTheDiskInSmallSteps() throws IOException {
    log = new SteppedLog(folder, new CompactionPolicy(1 << 20, 8, 1 << 30, 5 << 20));
    ByteString payload = ByteString.copyFrom(new byte[1 << 16]);
    List<Entry> entries =
        IntStream.range(0, 100)
            .mapToObj(i -> new Entry("t" + i, "", 0, payload, List.of(), List.of()))
            .toList();
    List<Long> unsynced = new ArrayList<>();
    folder.beforeFileSync(() -> unsynced.add(folder.unsyncedBytes()));

    log.load(DEFAULT, false, entries);
    log.write(createIndex("pending", Matching.EXACT, Infix.NONE));
    entries.forEach(entry -> log.write(new Change.Put("pending", List.of(entry))));
    log.log().close();

    assertThat(folder.files().get(FileNames.CHECKPOINT)).hasSizeGreaterThan(6 << 20);
    // The tail of the run may wait beside a step of the base.
    assertThat(Collections.max(unsynced)).isLessThan(2L * NewFile.SYNC_BYTES);
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
  }

  @Test
  void compactAndACleanStopLeaveOneBaseAndNoLog() throws IOException {
    log.load(DEFAULT, false, numbered("ant", 100));
    log.write(put(DEFAULT, "bee"));
    log.compact(DEFAULT).join();
    assertThat(bases()).hasSize(1);
    assertThat(logBytes()).isEqualTo(LogFileHeader.END);

    log.write(put(DEFAULT, "cat"));
    log.log().close();
    assertThat(logBytes()).isEqualTo(LogFileHeader.END);
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
    assertRefused(() -> log.write(put(DEFAULT, "dog")), Reason.UNAVAILABLE, "shutting down");
  }

  @Test
  void deletedIndexAndAbandonedLoadLeaveNoFile() {
    log.write(createIndex("gone", Matching.EXACT, Infix.NONE));
    log.load("gone", false, numbered("ant", 20));
    log.runCheckpoints();
    try (ChangeLog.Loader abandoned = log.log().load(DEFAULT, false)) {
      abandoned.add(numbered("bee", 200));
      assertThat(bases()).as("sorted runs are on disk").hasSizeGreaterThan(2);
    }
    log.write(new Change.DeleteIndex("gone"));
    log.runCheckpoints();
    assertThat(bases()).isEmpty();
  }

  @Test
  void loadRejectedAfterItWasLoggedRecovers() throws IOException {
    log.write(createIndex("gone", Matching.EXACT, Infix.NONE));
    try (ChangeLog.Loader loader = log.log().load("gone", false)) {
      loader.add(numbered("ant", 3));
      log.write(new Change.DeleteIndex("gone"));
      assertRefused(loader::commit, Reason.NOT_FOUND, "gone");
    }
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
    log.runCheckpoints();
    assertThat(bases()).isEmpty();
  }

  @Test
  void fullDiskRefusesEveryKindOfWriteUntilThereIsRoom() throws IOException {
    log.write(put(DEFAULT, "ant"));
    Model before = log.contents();
    folder.leaveRoom(0);
    List<ThrowingCallable> writes =
        List.of(
            () -> log.write(put(DEFAULT, "bee"), "id"),
            () -> log.load(DEFAULT, true, numbered("cat", 3)),
            () -> log.load(DEFAULT, true, numbered("cat", 300)),
            () -> log.compact(DEFAULT).join());
    for (ThrowingCallable write : writes) {
      assertRefused(write, Reason.RESOURCE_EXHAUSTED, "No space left on device");
      assertThat(log.contents()).isEqualTo(before);
    }
    assertThat(bases()).isEmpty();

    folder.heal();
    assertThat(log.write(put(DEFAULT, "bee"), "id")).isEqualTo(new Outcome(2, 1, 0, null));
    log.compact(DEFAULT).join();
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
    assertThat(messages.warnings())
        .anyMatch(line -> line.contains("refusing writes"))
        .anyMatch(line -> line.contains("takes writes again"));
  }

  @Test
  void writeThatIsLoggedButCannotBePackedNeverComesBack() throws IOException {
    log.load(DEFAULT, false, numbered("ant", 500));
    folder.leaveRoom(200);
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    log.group(
        () -> {
          answers.add(log.log().append(put(DEFAULT, "bee"), ""));
          answers.add(log.log().append(new Change.DeletePrefix(DEFAULT, "ant1", false), ""));
          answers.add(log.log().append(put(DEFAULT, "cat"), ""));
        });
    assertThat(answers.get(0).join().revision()).isEqualTo(2);
    assertRefused(answers.get(1)::join, Reason.RESOURCE_EXHAUSTED, "No entry was changed");
    assertRefused(answers.get(2)::join, Reason.RESOURCE_EXHAUSTED, "No entry was changed");
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());

    assertThat(log.write(put(DEFAULT, "dog")).revision()).isEqualTo(3);
    assertThat(SteppedLog.recover(folder.afterPowerCut())).isEqualTo(log.contents());
  }

  @Test
  void failedFsyncEndsWritesUntilARestart() throws IOException {
    log.write(put(DEFAULT, "ant"));
    Model before = log.contents();
    folder.failNextFileSync();
    assertRefused(() -> log.write(put(DEFAULT, "bee")), Reason.UNAVAILABLE, "Input/output error");

    int operations = folder.operations();
    assertRefused(() -> log.write(put(DEFAULT, "cat")), Reason.UNAVAILABLE, "restarted");
    assertRefused(() -> log.load(DEFAULT, true, List.of()), Reason.UNAVAILABLE, "restarted");
    assertRefused(() -> log.compact(DEFAULT).join(), Reason.UNAVAILABLE, "restarted");
    assertThat(log.log().acceptsWrites()).isFalse();
    assertThat(log.contents()).isEqualTo(before);
    log.log().close();
    assertThat(folder.operations()).as("the disk is left alone").isEqualTo(operations);

    assertThat(new SteppedLog(folder, SteppedLog.EAGER).write(put(DEFAULT, "cat")).count()).isOne();
  }

  @Test
  void serverThatWasStoppedCleanlyStartsAndStopsWithoutWriting() throws IOException {
    log.write(put(DEFAULT, "ant"));
    log.log().close();
    folder.beforeFileSync(
        () -> {
          throw new AssertionError("a file was written");
        });
    SteppedLog restarted = new SteppedLog(folder.leaveRoom(0), SteppedLog.EAGER);
    assertThat(restarted.contents()).isEqualTo(log.contents());
    restarted.log().close();
    assertThat(messages.warnings()).isEmpty();
  }
}
