package dev.prefixd.bench.scale;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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
  private static final int MANY_CHANGES = 50_000;
  private static final String DELETED_PREFIX = "s";

  private final Map<BulkSide, Double> figures = new EnumMap<>(BulkSide.class);
  private final WordPairs pairs;
  private final PrefixClient bulk;
  private final PrefixClient single;
  private final Run run;
  private final Index index;
  private final Index otherIndex;
  private final CompactionCost compactions;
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
    compactions = new CompactionCost(index, pairs, run);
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
      figures.putAll(compactions.measure(BulkSide.COMPACT, BulkSide.COPY, folder));
    }
    if (sides.contains(BulkSide.COMPACTION_SAME) || sides.contains(BulkSide.COMPACTION_OTHER)) {
      run.progress("compaction");
      compactions.change(MANY_CHANGES);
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
    if (sides.contains(BulkSide.COMPACT_WORDS)) {
      run.progress("Compact of a word index beside a copy");
      compactWordIndex(folder);
    }
    // A node may be behind the one that took the single writes.
    bulk.advanceRevision(single.revision());
    Clients.checkCount(index, pairs.size() - deleted + same.written());
    Clients.checkCount(otherIndex, other.written());
    return figures;
  }

  private void load(IntPredicate ranks) {
    index.load(entries(pairs, ranks));
  }

  private static Stream<Entry> entries(WordPairs from, IntPredicate ranks) {
    return IntStream.range(0, from.size())
        .filter(ranks)
        .mapToObj(rank -> Entry.of(from.term(rank), from.weight(rank)));
  }

  /** Its base is about as large as the other index's, with a quarter of the entries. */
  private void compactWordIndex(Path folder) throws IOException {
    WordPairs fewer = WordPairs.of(pairs.size() / 4);
    Index words =
        bulk.createIndex("words", IndexOptions.defaults().withMatching(Matching.WORDS))
            .withTimeout(Clients.PATIENCE);
    words.load(entries(fewer, rank -> true));
    figures.putAll(
        new CompactionCost(words, fewer, run)
            .measure(BulkSide.COMPACT_WORDS, BulkSide.COPY_WORDS, folder));
    Clients.checkCount(words, fewer.size());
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
}
