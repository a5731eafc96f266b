package dev.prefixd.server.store.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A large file is freed in steps, and never while anything can still read it. */
@DisabledOnOs(OS.WINDOWS)
class ReclaimerTest {
  private static final int STEP = (int) Reclaimer.STEP_BYTES;
  private static final int SIZE = 2 * STEP + 5;

  private final Queue<Runnable> due = new ConcurrentLinkedQueue<>();
  private final List<Object> calls = new ArrayList<>();
  private final Reclaimer reclaimer = new Reclaimer(due::add, calls::add);

  @TempDir Path path;
  private Folder folder;

  /** Shows the size of the large file, whatever becomes of its name. */
  @AutoClose private FileChannel witness;

  @BeforeEach
  void writeLargeFile() throws IOException {
    byte[] sevens = new byte[SIZE];
    Arrays.fill(sevens, (byte) 7);
    witness = FileChannel.open(Files.write(path.resolve("large"), sevens));
    Files.createFile(path.resolve("next"));
    folder = new DiskFolder(path, reclaimer);
  }

  private long sizeAfterReclaiming() throws IOException {
    for (Runnable task = due.poll(); task != null; task = due.poll()) {
      task.run();
    }
    return witness.size();
  }

  private ByteBuffer map(String name) throws IOException {
    try (Folder.Handle file = folder.openToRead(name)) {
      return file.map(0, SIZE);
    }
  }

  private static void awaitCollection(Reference<?> reference) {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              System.gc();
              return reference.refersTo(null);
            });
  }

  /** Has the large file freed, with its calls recorded, as if it had a size and its disk room. */
  private void free(long size, long freeBytes) throws IOException {
    Folder.Handle file = folder.openToWrite("large");
    Object recording =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Folder.Handle.class},
            (proxy, method, args) -> {
              calls.add(args == null ? method.getName() : args[0]);
              return method.invoke(file, args);
            });
    reclaimer.free(
        "identity", new Reclaimer.Deleted((Folder.Handle) recording, size, () -> freeBytes));
  }

  @Test
  void noStepFreesMoreThanItsShareAndARestFollowsEach() throws IOException {
    free(2 * STEP - STEP / 2, Long.MAX_VALUE);

    assertThat(sizeAfterReclaiming()).isZero();
    assertThat(calls)
        .containsExactly(
            STEP / 2L, "sync", Duration.ofMillis(500), 0L, "sync", Duration.ofMillis(250), "close");
  }

  @Test
  void thereIsNoRestOnAFullDisk() throws IOException {
    free(SIZE, 0);

    assertThat(sizeAfterReclaiming()).isZero();
    assertThat(calls).contains("close").noneMatch(Duration.class::isInstance);
  }

  @Test
  void thereIsNoRestWhileMuchOfTheDiskIsWaiting() throws IOException {
    free(SIZE, 8L * SIZE);
    free(SIZE, 8L * SIZE);

    due.remove().run();
    assertThat(calls).contains("close").noneMatch(Duration.class::isInstance);

    due.remove().run();
    assertThat(calls).anyMatch(Duration.class::isInstance);
  }

  @Test
  void theFilesOfADeletedFolderAreFreedWithRestsToo() throws IOException {
    Path snapshot = Files.createDirectory(path.resolve("snapshot"));
    Files.move(path.resolve("large"), snapshot.resolve("large"));
    new DiskFolder(snapshot, reclaimer).delete("large");
    Files.delete(snapshot);

    assertThat(sizeAfterReclaiming()).isZero();
    assertThat(calls).hasSize(3).allMatch(Duration.class::isInstance);
  }

  @Test
  void theHandlesThatItHoldsAreBounded() throws IOException {
    Folder.Handle file = folder.openToWrite("large");
    for (int i = 0; i < Reclaimer.MAX_FILES; i++) {
      assertThat(reclaimer.wants(SIZE)).isTrue();
      reclaimer.free(i, new Reclaimer.Deleted(file, 0, () -> 0));
    }
    assertThat(reclaimer.wants(SIZE)).isFalse();

    sizeAfterReclaiming();

    assertThat(reclaimer.wants(SIZE)).isTrue();
  }

  @Test
  void deletionTakesTheNameAtOnceAndTheSpaceInTheBackground() throws IOException {
    folder.delete("large");

    assertThat(folder.list()).containsExactly("next");
    assertThat(witness.size()).isEqualTo(SIZE);
    assertThat(sizeAfterReclaiming()).isZero();
  }

  @Test
  void replacedFileIsFreedOnlyIfTheRenameSucceeds() throws IOException {
    assertThatThrownBy(() -> folder.rename("absent", "large")).isInstanceOf(IOException.class);
    assertThat(sizeAfterReclaiming()).isEqualTo(SIZE);

    folder.rename("next", "large");
    assertThat(sizeAfterReclaiming()).isZero();
  }

  @Test
  void usersFileThatIsReplacedStaysWholeForItsReaders() throws IOException {
    DiskFolder.around(path.resolve("large")).rename("next", "large");
    // The shared reclaimer works in order, so it is done once it has emptied a later file.
    Path later = Files.write(path.resolve("later"), new byte[1]);
    Reclaimer.SHARED.free(later, new Reclaimer.Deleted(folder.openToWrite("later"), 1, () -> 0));
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.size(later) == 0);

    assertThat(witness.size()).isEqualTo(SIZE);
  }

  @Test
  void fileWithAnotherNameStaysWhole() throws IOException {
    Files.createLink(path.resolve("hard"), path.resolve("large"));
    Files.createSymbolicLink(path.resolve("soft"), path.resolve("hard"));
    folder.delete("large");
    folder.delete("soft");

    assertThat(sizeAfterReclaiming()).isEqualTo(SIZE);
  }

  @Test
  void fileStaysWholeUntilTheMappingsUnderAllItsNamesAreGone() throws IOException {
    Files.createLink(path.resolve("snapshot"), path.resolve("large"));
    List<ByteBuffer> views = new ArrayList<>(List.of(map("large").slice(SIZE - 1, 1)));
    Reference<?> dropped = new WeakReference<>(map("snapshot"));
    folder.delete("large");
    folder.delete("snapshot");
    awaitCollection(dropped);

    assertThat(sizeAfterReclaiming()).isEqualTo(SIZE);
    assertThat(views.get(0).get(0)).isEqualTo((byte) 7);

    awaitCollection(new WeakReference<>(views.remove(0)));
    await().atMost(Duration.ofMinutes(1)).until(() -> sizeAfterReclaiming() == 0);
  }
}
