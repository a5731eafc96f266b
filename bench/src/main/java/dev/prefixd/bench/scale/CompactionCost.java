package dev.prefixd.bench.scale;

import com.google.common.collect.Lists;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Times {@code Compact} after a few changes, beside a plain copy of the index's base. */
final class CompactionCost {
  private static final int FEW_CHANGES = 1000;
  private static final long SEED = 8;

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Index index;
  private final WordPairs pairs;
  private final Run run;

  /** The index must hold the pairs. */
  CompactionCost(Index index, WordPairs pairs, Run run) {
    this.index = index;
    this.pairs = pairs;
    this.run = run;
  }

  /** Gives random entries new weights. */
  void change(int count) {
    List<Entry> changed =
        random
            .ints(0, pairs.size())
            .distinct()
            .limit(count)
            .mapToObj(
                rank -> Entry.of(pairs.term(rank), pairs.weight(rank) + random.nextInt(1, 100)))
            .toList();
    Lists.partition(changed, FEW_CHANGES).forEach(index::putAll);
  }

  /** Returns the seconds of both sides, for a server with this data folder. */
  Map<BulkSide, Double> measure(BulkSide compact, BulkSide copy, Path folder) throws IOException {
    index.compact();
    Map<BulkSide, Schedule.Turn> turns = new EnumMap<>(BulkSide.class);
    turns.put(compact, untimed -> secondsToCompact());
    turns.put(copy, untimed -> secondsToCopy(base(folder)));
    Map<BulkSide, Double> figures = run.schedule(1, 3, Duration.ZERO).run(turns);
    run.note(
        String.format(
            Locale.ROOT,
            "The base file of %,d entries: %,d bytes.",
            pairs.size(),
            Files.size(base(folder))));
    return figures;
  }

  private double secondsToCompact() {
    change(FEW_CHANGES);
    long start = System.nanoTime();
    IndexInfo after = index.compact();
    double seconds = Schedule.secondsSince(start);
    Agreement.same("prefixd", "changes pending after Compact", 0L, after.pendingChanges());
    return seconds;
  }

  /** The file that is nearest in size to the index, since the log may hold a larger one. */
  private Path base(Path folder) throws IOException {
    long bytes = index.info().sizeBytes();
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .min(Comparator.comparingLong(file -> Math.abs(file.toFile().length() - bytes)))
          .orElseThrow();
    }
  }

  private double secondsToCopy(Path file) throws IOException {
    // The copies stay until the run ends, since deleting one would stall the disk in a later row.
    Path copy = Files.createTempDirectory(run.scratch().folder(), "copy").resolve("base");
    long start = System.nanoTime();
    try (FileChannel written = FileChannel.open(Files.copy(file, copy), StandardOpenOption.WRITE)) {
      written.force(true);
    }
    return Schedule.secondsSince(start);
  }
}
