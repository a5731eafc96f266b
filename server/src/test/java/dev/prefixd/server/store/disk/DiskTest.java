package dev.prefixd.server.store.disk;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.index.View;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.store.LocalLog;
import dev.prefixd.server.store.Model;
import dev.prefixd.server.store.SteppedLog;
import dev.prefixd.server.store.format.FileBlobStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log on a real folder, with its own threads. */
class DiskTest {
  @TempDir Path folder;

  @Test
  void concurrentWritersShareFsyncsAndSurviveCheckpointsAndARestart() throws IOException {
    AtomicInteger fsyncs = new AtomicInteger();
    Model written;
    try (LocalLog log = LocalLog.open(folder, SteppedLog.EAGER, took -> fsyncs.incrementAndGet())) {
      List<CompletableFuture<?>> writers = new ArrayList<>();
      for (int writer = 0; writer < 64; writer++) {
        CompletableFuture<Outcome> chain = CompletableFuture.completedFuture(null);
        for (int i = 0; i < 20; i++) {
          Change change = increment(DEFAULT, "counter" + i, "");
          chain = chain.thenCompose(last -> log.append(change, ""));
        }
        writers.add(chain);
        if (writer % 16 == 0) {
          writers.add(log.compact(DEFAULT));
        }
      }
      writers.forEach(CompletableFuture::join);
      written = Model.of(log.catalog());
    }
    assertThat(written.indexes().get(DEFAULT).entries().values())
        .hasSize(20)
        .allMatch(entry -> entry.weight() == 64);
    assertThat(fsyncs.get()).isBetween(20, 64 * 20 - 1);
    try (LocalLog log = LocalLog.open(folder, SteppedLog.EAGER)) {
      assertThat(Model.of(log.catalog())).isEqualTo(written);
    }
  }

  @Test
  void closeAnswersEveryWriteAndKeepsExactlyThoseThatSucceeded() throws IOException {
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    try (LocalLog log = LocalLog.open(folder, SteppedLog.EAGER)) {
      for (int i = 0; i < 2000; i++) {
        answers.add(log.append(put(DEFAULT, "term" + i), ""));
      }
      answers.get(10).join();
    }
    assertThat(answers).allMatch(CompletableFuture::isDone);
    try (LocalLog log = LocalLog.open(folder, SteppedLog.LAZY)) {
      assertThat(log.catalog().view(DEFAULT).count(""))
          .isEqualTo(answers.stream().filter(a -> !a.isCompletedExceptionally()).count());
    }
  }

  @Test
  void folderHasOneServerAtATime() throws IOException {
    Path data = folder.resolve("new/data");
    try (LocalLog first = LocalLog.open(data, SteppedLog.LAZY)) {
      assertThatThrownBy(() -> LocalLog.open(data.resolve("."), SteppedLog.LAZY))
          .hasMessageContainingAll(data.toString(), "held by another prefixd");
    }
    LocalLog.open(data, SteppedLog.LAZY).close();
    assertThat(LocalLog.holdsData(data)).isTrue();
  }

  @Test
  void fileInPlaceOfTheFolderIsExplained() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> LocalLog.open(file, SteppedLog.LAZY))
        .hasMessage("cannot use the data folder %s: %s is in the way", file, file);
  }

  @Test
  void viewOutlivesItsFile() throws IOException {
    try (LocalLog log = LocalLog.open(folder, SteppedLog.EAGER)) {
      log.append(new Change.Put(DEFAULT, numbered("ant", 100)), "").join();
      View view = log.catalog().view(DEFAULT);
      log.append(new Change.DeletePrefix(DEFAULT, "", true), "").join();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> new DiskFolder(folder).list().stream().noneMatch(FileNames::isBase));
      System.gc();
      assertThat(view.get(new EntryKey("ant42", "")).weight()).isEqualTo(42);
    }
  }

  @Test
  void deletedFilesAreUnmappedWithoutPressureOnTheHeap() throws IOException {
    FileBlobStore blobs = FileBlobStore.open(folder);
    List<BlobStore.Blob> held = new ArrayList<>();
    for (int i = 0; i <= Mappings.MAX_FILES; i++) {
      try (BlobStore.Writer writer = blobs.createScratch()) {
        writer.write(i);
        held.add(writer.finish());
      }
    }
    held.forEach(BlobStore.Blob::release);
    assertThat(folder).isEmptyDirectory();
    assertThat(blobs.mappings().lingeringFiles()).isGreaterThan(Mappings.MAX_FILES);
    // A young collection must not be what frees them.
    System.gc();
    held.clear();
    await().atMost(Duration.ofMinutes(1)).until(() -> blobs.mappings().lingeringFiles() == 0);
  }
}
