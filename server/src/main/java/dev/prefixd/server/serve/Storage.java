package dev.prefixd.server.serve;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.rpc.metrics.Metrics;
import dev.prefixd.server.store.LocalLog;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a server keeps its data. */
@FunctionalInterface
public interface Storage {
  /**
   * Recovers the data, which may take long.
   *
   * @param metrics null for a server without them
   */
  ChangeLog open(@Nullable Metrics metrics) throws IOException;

  static Storage inMemory() {
    return metrics -> new MemoryLog();
  }

  static Storage inFolder(Path folder) {
    return metrics -> {
      if (metrics == null) {
        return LocalLog.open(folder, CompactionPolicy.forHeap());
      }
      LocalLog log = LocalLog.open(folder, CompactionPolicy.forHeap(), metrics::fsynced);
      metrics.watchDisk(log::acceptsWrites);
      return log;
    };
  }
}
