package dev.prefixd.bench.storage;

import static dev.prefixd.bench.storage.StorageSide.DISK_1;
import static dev.prefixd.bench.storage.StorageSide.DISK_64;
import static dev.prefixd.bench.storage.StorageSide.FOLDER_ENGLISH;
import static dev.prefixd.bench.storage.StorageSide.FOLDER_POLISH;
import static dev.prefixd.bench.storage.StorageSide.IMPORT;
import static dev.prefixd.bench.storage.StorageSide.IMPORT_REDIS;
import static dev.prefixd.bench.storage.StorageSide.MEMORY_1;
import static dev.prefixd.bench.storage.StorageSide.MEMORY_64;
import static dev.prefixd.bench.storage.StorageSide.REDIS_1;
import static dev.prefixd.bench.storage.StorageSide.REDIS_64;
import static dev.prefixd.bench.storage.StorageSide.START_EMPTY;
import static dev.prefixd.bench.storage.StorageSide.START_POLISH;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The rows and targets of the data folder. */
@Command(
    name = "storage",
    description = "Size on disk, start-up, import and durable writes, beside Redis.")
public final class StorageCommand extends BenchCommand<StorageSide> {
  @Override
  protected List<Comparison<StorageSide>> table() {
    return List.of(
        size("folder-english", "folder per entry, english", FOLDER_ENGLISH),
        size("folder-polish", "folder per entry, polish", FOLDER_POLISH),
        new Comparison<>(
            "start",
            "start with polish",
            Unit.SECONDS,
            START_POLISH,
            START_EMPTY,
            Target.atMostMore(1)),
        new Comparison<>(
            "import", "import polish", Unit.SECONDS, IMPORT, IMPORT_REDIS, Target.atLeastTimes(1)),
        writers("64 writers on disk", DISK_64, DISK_1, Target.atLeastTimes(10).asAlternative()),
        writers("64 writers on disk", DISK_64, MEMORY_64, Target.withinTimes(1.5).asAlternative()),
        writers("64 writers on disk", DISK_64, REDIS_64, Target.atLeastTimes(1)),
        writers("1 writer on disk", DISK_1, MEMORY_1, Target.NONE),
        writers("1 writer on disk", DISK_1, REDIS_1, Target.NONE));
  }

  @Override
  protected Map<StorageSide, Double> measure(Set<StorageSide> sides, Run run) throws IOException {
    Map<StorageSide, Double> figures = new EnumMap<>(StorageSide.class);
    if (sides.contains(FOLDER_ENGLISH)) {
      run.progress("english on disk");
      figures.put(
          FOLDER_ENGLISH, new Imports(run.corpus(Corpora.ENGLISH), run).folder().bytesPerEntry());
    }
    if (!Collections.disjoint(sides, EnumSet.of(FOLDER_POLISH, START_POLISH, IMPORT))) {
      figures.putAll(polish(sides, run));
    }
    if (sides.contains(DISK_64)) {
      run.progress("writers");
      figures.putAll(Writers.measure(run.corpus(Corpora.ENGLISH), run));
    }
    return figures;
  }

  private static Map<StorageSide, Double> polish(Set<StorageSide> sides, Run run)
      throws IOException {
    Map<StorageSide, Double> figures = new EnumMap<>(StorageSide.class);
    run.progress("polish on disk");
    Corpus polish = run.corpus(Corpora.POLISH);
    Imports imports = new Imports(polish, run);
    if (sides.contains(IMPORT)) {
      figures.putAll(imports.race());
    }
    DataFolder folder = imports.folder();
    figures.put(FOLDER_POLISH, folder.bytesPerEntry());
    if (sides.contains(START_POLISH)) {
      run.progress("start-up");
      figures.putAll(folder.startBesideEmpty());
    }
    return figures;
  }

  private static Comparison<StorageSide> size(String id, String work, StorageSide ours) {
    return new Comparison<>(id, work, Unit.BYTES, ours, null, Target.atMost(12));
  }

  private static Comparison<StorageSide> writers(
      String work, StorageSide ours, StorageSide other, Target target) {
    return new Comparison<>("writers", work, Unit.PER_SECOND, ours, other, target);
  }
}
