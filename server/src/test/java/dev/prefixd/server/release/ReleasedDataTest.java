package dev.prefixd.server.release;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.store.LocalLog;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a released single server stored opens whole, and gives the answers that it gave. */
class ReleasedDataTest {
  private static final String RELEASES = "dev.prefixd.server.release.ReleaseFixture#all";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(RELEASES)
  void aDataFolderGivesTheSameAnswers(ReleaseFixture release) throws IOException {
    release.unpackData(folder);
    release.assertSameAnswers(this::open);
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void aDataFolderTakesWritesAsItDid(ReleaseFixture release) throws IOException {
    release.unpackData(folder);
    release.assertSameAnswersAfterWrites(this::open);
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void aBackupGivesTheSameAnswers(ReleaseFixture release) throws IOException {
    release.restoreBackup(folder);
    release.assertSameAnswers(this::open);
    release.assertSameAnswersAfterWrites(this::open);
  }

  private ChangeLog open() throws IOException {
    return LocalLog.open(folder, CompactionPolicy.forHeap());
  }
}
