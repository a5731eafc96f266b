package dev.prefixd.bench.writes;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.collect.Lists;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One large index on a server, and the bulk work that is done to it. */
final class BulkWork {
  /** Every sixth entry arrives in the merge: 3 million into 15 million. */
  private static final int MERGED_ONE_IN = 6;

  /** The JIT compiles a method after 15,000 calls at most. Until then it competes for the cores. */
  private static final int WARM_UP_WRITES = 20_000;

  private static final int QUICK_WARM_UP_WRITES = 100;
  private static final int MANY_CHANGES = 50_000;
  private static final int CHANGES_PER_PUT = 1000;
  private static final long SEED = 8;
  private static final String DELETED_PREFIX = "s";

  private final Map<BulkSide, Double> figures = new HashMap<>();
  private final WordPairs pairs;

  private final Run run;
  private final Index index;
  private final Index otherIndex;

  private final SingleWrites same;
  private final SingleWrites other;
  private final SingleWrites disk;

  /** The single writes have a connection of their own, as another application would. */
  BulkWork(WordPairs pairs, PrefixClient bulk, PrefixClient single, Run run) {
    this.pairs = pairs;

    this.run = run;
    index = bulk.defaultIndex().withTimeout(Clients.PATIENCE);
    otherIndex = single.createIndex("other");

    same = SingleWrites.into(single.defaultIndex());
    other = SingleWrites.into(otherIndex);
    disk = SingleWrites.into(run.scratch().resolve("bare-writes"));
  }

  Map<BulkSide, Double> measure(Set<BulkSide.Job> jobs) {
    boolean merges = jobs.contains(BulkSide.Job.MERGE);
    run.progress("loading");
    load(rank -> !merges || rank % MERGED_ONE_IN != 0);
    run.progress("warming up");
    int warmUps = run.isQuick() ? QUICK_WARM_UP_WRITES : WARM_UP_WRITES;
    CompletableFuture.allOf(same.warmUp(warmUps), other.warmUp(warmUps)).join();
    waitsDuring(BulkSide.Job.IDLE, () -> {});
    if (merges) {
      waitsDuring(BulkSide.Job.MERGE, () -> load(rank -> rank % MERGED_ONE_IN == 0));
    }
    pairs.check(Map.of(), prefix -> Clients.topTen(index, prefix));
    if (jobs.contains(BulkSide.Job.COMPACTION)) {
      changeWeights();
      waitsDuring(BulkSide.Job.COMPACTION, index::compact);
    }
    long deleted = jobs.contains(BulkSide.Job.DELETE) ? deletePrefix() : 0;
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

  private void changeWeights() {
    List<Entry> changed =
        new SplittableRandom(SEED)
            .ints(0, pairs.size())
            .distinct()
            .limit(MANY_CHANGES)
            .mapToObj(rank -> Entry.of(pairs.term(rank), pairs.weight(rank) + 1))
            .toList();
    Lists.partition(changed, CHANGES_PER_PUT).forEach(index::putAll);
  }

  private long deletePrefix() {
    long matches = index.count(DELETED_PREFIX);
    run.noteFigures("Entries that DeletePrefix removed: %,d.", matches);
    waitsDuring(
        BulkSide.Job.DELETE,
        () -> {
          Agreement.same("prefixd", "DeletePrefix", matches, index.deletePrefix(DELETED_PREFIX));
          index.compact();
        });
    return matches;
  }

  private void waitsDuring(BulkSide.Job job, Runnable work) {
    run.progress(job.label);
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
    figures.put(new BulkSide(job, false), Math.max(sameWait.join(), otherWait.join()));
    figures.put(new BulkSide(job, true), diskWait.join());
  }

  private Duration pause() {
    return run.schedule(0, 1, Duration.ofSeconds(4)).length();
  }
}
