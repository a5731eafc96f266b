package dev.prefixd.server.cli.serve;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.cli.common.FileOptions;
import dev.prefixd.server.cli.common.IndexFlags;
import dev.prefixd.server.cluster.ClusterLog;
import dev.prefixd.server.files.EntryReader;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What {@code serve --load} does, so that one command line suits the first start and all others.
 */
final class InitialLoad {
  private InitialLoad() {}

  /**
   * Gives the default index the options that the flags state and fills it, unless it has entries.
   */
  static void run(
      Path file, FileOptions format, IndexFlags flags, ChangeLog log, Consumer<String> notes)
      throws IOException {
    IndexOptions before = defaultIndex(log).options();
    IndexOptions wanted = IndexFlags.toModel(format.target(IndexFlags.toClient(before), flags));
    boolean updated = !wanted.equals(before) && updateIfEmpty(log, wanted);
    try {
      fill(file, format, flags, log, notes);
    } catch (IOException | RuntimeException e) {
      // In a cluster, another node may be loading its own copy of the file under the new options.
      if (updated && !(log instanceof ClusterLog)) {
        updateIfEmpty(log, before);
      }
      throw e;
    }
    if (!defaultIndex(log).options().equals(wanted)) {
      notes.accept("the index \"default\" keeps its options (prefixd index update changes them)");
    }
  }

  private static boolean updateIfEmpty(ChangeLog log, IndexOptions options) {
    // In a cluster, this waits until the node knows whether the index is empty.
    Optional<ChangeLog.Loader> turn = loadIfEmpty(log);
    if (turn.isEmpty()) {
      return false;
    }
    turn.get().close();
    // Naming a newer option takes a newer format, which not every node of a cluster may have yet.
    IndexOptions now = defaultIndex(log).options();
    var update =
        new Change.UpdateIndex(
            Catalog.DEFAULT_INDEX,
            options.matching(),
            options.infix(),
            options.synonyms(),
            options.searchFields().equals(now.searchFields()) ? null : options.searchFields(),
            options.identity() == now.identity() ? null : options.identity());
    log.append(update, "").join();
    return true;
  }

  /** Fills the default index from a file, all or nothing, unless it has entries. */
  private static void fill(
      Path file, FileOptions format, IndexFlags flags, ChangeLog log, Consumer<String> notes)
      throws IOException {
    Optional<ChangeLog.Loader> turn = loadIfEmpty(log);
    IndexStats before = defaultIndex(log);
    if (turn.isEmpty()) {
      notes.accept(
          "did not load %s: the index \"default\" already holds %s (prefixd import adds more)"
              .formatted(file, entries(before)));
      return;
    }
    try (ChangeLog.Loader loader = turn.get();
        EntryReader reader = format.open(file, IndexFlags.toClient(before.options()), flags)) {
      for (Entry entry = reader.next(); entry != null; entry = reader.next()) {
        loader.add(List.of(entry));
      }
      loader.commit();
      reader.report().lines().forEach(notes);
    }
    notes.accept(
        "loaded %s from %s into the index \"default\"".formatted(entries(defaultIndex(log)), file));
  }

  private static Optional<ChangeLog.Loader> loadIfEmpty(ChangeLog log) {
    if (log instanceof ClusterLog cluster) {
      return cluster.loadIfEmpty(Catalog.DEFAULT_INDEX);
    }
    return defaultIndex(log).entries() > 0
        ? Optional.empty()
        : Optional.of(log.load(Catalog.DEFAULT_INDEX, false));
  }

  private static IndexStats defaultIndex(ChangeLog log) {
    return log.catalog().view(Catalog.DEFAULT_INDEX).stats();
  }

  private static String entries(IndexStats index) {
    return index.entries() == 1
        ? "1 entry"
        : String.format(Locale.ROOT, "%,d entries", index.entries());
  }
}
