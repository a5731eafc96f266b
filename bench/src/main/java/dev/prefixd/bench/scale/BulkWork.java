package dev.prefixd.bench.scale;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.collect.Lists;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import dev.prefixd.client.PrefixClient;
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
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One large index on a server, and the bulk work that is done to it. */
final class BulkWork {
  /** Every sixth entry arrives in the merge: 3 million into 15 million. */
  private static final int MERGED_ONE_IN = 6;

  /** The JIT compiles a method after 15,000 calls at most. Until then it competes for the cores. */
  private static final int WARM_UP_WRITES = 20_000;

  private static final int QUICK_WARM_UP_WRITES = 100;
  private static final int FEW_CHANGES = 1000;
  private static final int MANY_CHANGES = 50_000;
  private static final String DELETED_PREFIX = "s";
  private static final long SEED = 8;

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Map<BulkSide, Double> figures = new EnumMap<>(BulkSide.class);
  private final WordPairs pairs;
  private final PrefixClient bulk;
  private final PrefixClient single;
  private final Run run;
  private final Index index;
  private final Index otherIndex;
  private final SingleWrites same;
  private final SingleWrites other;
  private final SingleWrites disk;

  /** The single writes have a connection of their own, as another application would. */
  BulkWork(WordPairs pairs, PrefixClient bulk, PrefixClient single, Run run) {
    this.pairs = pairs;
    this.bulk = bulk;
    this.single = single;
    this.run = run;
    index = bulk.defaultIndex().withTimeout(Clients.PATIENCE);
    otherIndex = single.createIndex("other");
    same = SingleWrites.into(single.defaultIndex());
    other = SingleWrites.into(otherIndex);
    disk = SingleWrites.into(run.scratch().resolve("bare-writes"));
  }

  Map<BulkSide, Double> measure(Set<BulkSide> sides, Path folder) throws IOException {
    boolean merges = sides.contains(BulkSide.MERGE_SAME) || sides.contains(BulkSide.MERGE_OTHER);
    run.progress("loading");
    load(rank -> !merges || rank % MERGED_ONE_IN != 0);
    run.progress("warming up");
    int warmUps = run.isQuick() ? QUICK_WARM_UP_WRITES : WARM_UP_WRITES;
    CompletableFuture.allOf(same.warmUp(warmUps), other.warmUp(warmUps)).join();
    waitsDuring(BulkSide.IDLE_SAME, BulkSide.IDLE_OTHER, BulkSide.IDLE_DISK, () -> {});
    if (merges) {
      run.progress("merge");
      waitsDuring(
          BulkSide.MERGE_SAME,
          BulkSide.MERGE_OTHER,
          BulkSide.MERGE_DISK,
          () -> load(rank -> rank % MERGED_ONE_IN == 0));
    }
    pairs.check(/* anyWord= */ false, Map.of(), prefix -> Clients.topTen(index, prefix));
    if (sides.contains(BulkSide.COMPACT)) {
      run.progress("Compact beside a copy");
      compactBesideCopy(folder);
    }
    if (sides.contains(BulkSide.COMPACTION_SAME) || sides.contains(BulkSide.COMPACTION_OTHER)) {
      run.progress("compaction");
      change(MANY_CHANGES);
      waitsDuring(
          BulkSide.COMPACTION_SAME,
          BulkSide.COMPACTION_OTHER,
          BulkSide.COMPACTION_DISK,
          index::compact);
    }
    long deleted = 0;
    if (sides.contains(BulkSide.DELETE_SAME) || sides.contains(BulkSide.DELETE_OTHER)) {
      run.progress("DeletePrefix");
      deleted = deletePrefix();
    }
    // A node may be behind the one that took the single writes.
    bulk.advanceRevision(single.revision());
    Clients.checkCount(index, pairs.size() - deleted + same.written());
    Clients.checkCount(otherIndex, other.written());
    return figures;
  }

  private void load(IntPredicate ranks) {
    index.load(
        IntStream.range(0, pairs.size())
            .filter(ranks)
            .mapToObj(rank -> Entry.of(pairs.term(rank), pairs.weight(rank))));
  }

  /** Gives random entries new weights. */
  private void change(int count) {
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

  private long deletePrefix() {
    long matches = index.count(DELETED_PREFIX);
    run.note(String.format(Locale.ROOT, "Entries that DeletePrefix removed: %,d.", matches));
    waitsDuring(
        BulkSide.DELETE_SAME,
        BulkSide.DELETE_OTHER,
        BulkSide.DELETE_DISK,
        () -> {
          Agreement.same("prefixd", "DeletePrefix", matches, index.deletePrefix(DELETED_PREFIX));
          index.compact();
        });
    return matches;
  }

  private void waitsDuring(
      BulkSide sameSide, BulkSide otherSide, BulkSide diskSide, Runnable work) {
    // What came before must not count: neither this process's garbage nor a disk that catches up.
    System.gc();
    sleepUninterruptibly(pause().multipliedBy(2));
    AtomicBoolean going = new AtomicBoolean(true);
    CompletableFuture<Double> sameWait = same.longestWait(going);
    CompletableFuture<Double> otherWait = other.longestWait(going);
    CompletableFuture<Double> diskWait = disk.longestWait(going);
    try {
      work.run();
      // A disk may stall seconds after the work that it was given.
      sleepUninterruptibly(pause());
    } finally {
      going.set(false);
    }
    figures.put(sameSide, sameWait.join());
    figures.put(otherSide, otherWait.join());
    figures.put(diskSide, diskWait.join());
  }

  private Duration pause() {
    return run.schedule(0, 1, Duration.ofSeconds(4)).length();
  }

  private void compactBesideCopy(Path folder) throws IOException {
    index.compact();
    Map<BulkSide, Schedule.Turn> turns = new EnumMap<>(BulkSide.class);
    turns.put(
        BulkSide.COMPACT,
        untimed -> {
          change(FEW_CHANGES);
          long start = System.nanoTime();
          IndexInfo after = index.compact();
          double seconds = Schedule.secondsSince(start);
          Agreement.same("prefixd", "changes pending after Compact", 0L, after.pendingChanges());
          return seconds;
        });
    turns.put(BulkSide.COPY, untimed -> secondsToCopy(base(folder)));
    figures.putAll(run.schedule(1, 3, Duration.ZERO).run(turns));
    run.note(String.format(Locale.ROOT, "The base file: %,d bytes.", Files.size(base(folder))));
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
