package dev.prefixd.bench.server;

import static com.google.common.math.Quantiles.median;
import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.OpenLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.load.Writes;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.index.CompactionPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/**
 * The p99 of suggestions at a fixed rate, with and without writes. A turn with writes runs from one
 * compaction's end to another's, so compactions take the share of it that they take in service.
 */
final class Latency {
  private static final int READS_PER_SECOND = 5000;
  private static final int WRITES_PER_SECOND = 2000;
  private static final Duration POLL = Duration.ofMillis(100);

  /** Fewer rounds are run when three would spend longer than this on writes. */
  private static final Duration WRITING_BUDGET = Duration.ofMinutes(2);

  private final Index writer;
  private final Call read;
  private final Call write;
  private final Duration cycle;
  private final int slowdown;
  private int compactions;

  private Latency(Corpus corpus, String[] prefixes, Index reader, Index writer, Run run) {
    // A smoke run must get through on a machine that is busy with other work.
    slowdown = run.isQuick() ? 10 : 1;
    this.writer = writer;
    Rotation queries = new Rotation(prefixes);
    Writes writes = new Writes(corpus);
    read = () -> reader.suggestAsync(queries.next());
    write = () -> writes.putNext(writer);
    cycle =
        Duration.ofSeconds(CompactionPolicy.forHeap().threshold(corpus.size()))
            .dividedBy(WRITES_PER_SECOND);
  }

  /** Returns microseconds. */
  static Map<ServerSide, Double> measure(Corpus corpus, ServerProcess server, Run run) {
    try (PrefixClient reader = Clients.connect(server.address());
        PrefixClient writer = Clients.connect(server.address())) {
      String[] prefixes = Queries.prefixes(corpus);
      Clients.checkSuggestions(reader.defaultIndex(), corpus, prefixes);
      return new Latency(corpus, prefixes, patient(reader), patient(writer), run).run(run);
    }
  }

  /** A slow answer is to be recorded, not given up on. */
  private static Index patient(PrefixClient client) {
    return client.defaultIndex().withTimeout(Clients.PATIENCE);
  }

  private Map<ServerSide, Double> run(Run run) {
    int rounds = (int) Math.max(1, Math.min(3, WRITING_BUDGET.dividedBy(cycle)));
    Schedule schedule = run.schedule(0, rounds, Duration.ofSeconds(4));
    warmUp(schedule.length());
    // A turn with writes can take a minute, so quiet turns stand on both sides of each.
    List<Double> quiet = new ArrayList<>(List.of(quiet(schedule.length())));
    List<Double> writing = new ArrayList<>();
    for (int round = 0; round < schedule.rounds(); round++) {
      quiet.add(quiet(schedule.length()));
      writing.add(duringWrites(schedule.length()));
      quiet.add(quiet(schedule.length()));
    }
    run.note(
        String.format(Locale.ROOT, "Compactions during the p99 row's writes: %d.", compactions));
    return Map.of(
        ServerSide.P99_WRITING,
        median().compute(writing),
        ServerSide.P99_QUIET,
        median().compute(quiet));
  }

  /**
   * Has the JIT compile writes, reads of a delta, and compaction. It ends with the measured loads
   * themselves, since a compiler at work in the quiet turns would flatter the ratio.
   */
  private void warmUp(Duration length) {
    Duration half = length.dividedBy(2);
    for (int i = 0; i < 2; i++) {
      ClosedLoop.perSecond(Clients.MANY, write, half);
      ClosedLoop.perSecond(Clients.MANY, read, half);
      writer.compact();
    }
    quiet(length);
    duringWrites(length);
    quiet(length.multipliedBy(2));
    compactions = 0;
  }

  private double quiet(Duration length) {
    long start = System.nanoTime();
    return p99(
        OpenLoop.run(
            READS_PER_SECOND / slowdown, read, () -> System.nanoTime() - start > length.toNanos()));
  }

  private double duringWrites(Duration atLeast) {
    AtomicBoolean over = new AtomicBoolean();
    CompletableFuture<Histogram> reads = inBackground(READS_PER_SECOND / slowdown, read, over);
    CompletableFuture<Histogram> writes = inBackground(WRITES_PER_SECOND / slowdown, write, over);
    try {
      awaitCompactionAfter(atLeast, () -> reads.isDone() || writes.isDone());
    } finally {
      over.set(true);
    }
    try {
      writes.join();
      return p99(reads.join());
    } catch (CompletionException e) {
      throw new BenchException("the p99 row failed: " + e.getCause(), e);
    }
  }

  private void awaitCompactionAfter(Duration atLeast, BooleanSupplier loadFailed) {
    long start = System.nanoTime();
    Duration limit = cycle.multipliedBy(2L * slowdown).plusMinutes(2);
    for (long before = 0; !loadFailed.getAsBoolean(); sleepUninterruptibly(POLL)) {
      long pending = writer.info().pendingChanges();
      long elapsed = System.nanoTime() - start;
      if (pending < before) {
        compactions++;
        if (elapsed > atLeast.toNanos()) {
          return;
        }
      }
      if (elapsed > limit.toNanos()) {
        throw new BenchException("no compaction in " + limit.toSeconds() + " s of writes");
      }
      before = pending;
    }
  }

  private static CompletableFuture<Histogram> inBackground(
      int perSecond, Call call, AtomicBoolean over) {
    return CompletableFuture.supplyAsync(
        () -> OpenLoop.run(perSecond, call, over::get), task -> new Thread(task).start());
  }

  private static double p99(Histogram nanos) {
    return nanos.getValueAtPercentile(99) / 1e3;
  }
}
