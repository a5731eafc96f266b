package dev.prefixd.bench.writes;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Index;
import dev.prefixd.client.TagFilter;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Deletes the entries that have a tag, while another client puts into the same index. */
final class TenantDeletes {
  static final Set<Side> SIDES = Set.of(WritesSide.DELETE, WritesSide.WAIT, WritesSide.LARGE_WAIT);

  private static final int WARM_UPS = 10;
  private static final int ROUNDS = 9;

  private final Index index;
  private final Run run;
  private final SingleWrites puts;
  private final SingleWrites disk;
  private final Map<Side, Double> figures = new HashMap<>();
  private int nextTenant;

  /** Takes one index by two connections. */
  TenantDeletes(Index index, Index same, Run run) {
    this.index = index;
    this.run = run;
    puts = SingleWrites.byIdInto(same);
    disk = SingleWrites.into(run.scratch().resolve("bare-writes"));
  }

  /** Takes an index of a tenth of the entries, whose tenants are as large. */
  Map<Side, Double> measure(Index tenth) throws IOException {
    long before = index.count("");
    // Each round takes a tenant, and a small index has few.
    int tenants = (int) (tenth.count("") / Records.TENANT_SIZE);
    Schedule usual = run.schedule(WARM_UPS, ROUNDS, Duration.ofSeconds(1));
    int rounds = Math.min(usual.rounds(), tenants / 2);
    Schedule schedule =
        new Schedule(Math.min(usual.warmUps(), tenants - rounds), rounds, usual.length());
    Map<Side, Schedule.Turn> turns = new LinkedHashMap<>();
    turns.put(WritesSide.DELETE, length -> millis(index, Records.tenant(nextTenant)));
    turns.put(WritesSide.DELETE_IN_TENTH, length -> millis(tenth, Records.tenant(nextTenant++)));
    figures.putAll(schedule.run(turns));
    long deleted = before - index.count("");

    puts.warmUp(run.rate(1000)).join();
    deleted +=
        waitsDuring(
            Records.tenant(nextTenant), WritesSide.WAIT, WritesSide.DISK_WAIT, usual.length());
    deleted +=
        waitsDuring(
            Records.Facet.COLOUR.tag(0),
            WritesSide.LARGE_WAIT,
            WritesSide.LARGE_DISK_WAIT,
            usual.length());
    Clients.checkCount(index, before - deleted + puts.written());
    return figures;
  }

  /** Returns how many entries had the tag. */
  private long waitsDuring(String tag, Side putSide, Side diskSide, Duration pause) {
    long held = index.count("", List.of(tag));
    // This process's garbage must not count.
    System.gc();
    AtomicBoolean going = new AtomicBoolean(true);
    CompletableFuture<Double> putWait = puts.longestWait(going);
    CompletableFuture<Double> diskWait = disk.longestWait(going);
    try {
      double millis = millis(index, tag);
      run.note(
          String.format(Locale.ROOT, "Deleting %,d entries during puts: %,.0f ms.", held, millis));
      sleepUninterruptibly(pause);
    } finally {
      going.set(false);
    }
    figures.put(putSide, putWait.join());
    figures.put(diskSide, diskWait.join());
    return held;
  }

  private static double millis(Index from, String tag) {
    long held = from.count("", List.of(tag));
    if (held < Records.TENANT_SIZE) {
      throw new BenchException("prefixd counts only " + held + " entries with " + tag);
    }
    long start = System.nanoTime();
    long deleted = from.deleteMatching(TagFilter.tags(tag));
    double millis = Schedule.secondsSince(start) * 1e3;
    Agreement.same("prefixd", "entries deleted with " + tag, held, deleted);
    Agreement.same("prefixd", "entries left with " + tag, 0L, from.count("", List.of(tag)));
    return millis;
  }
}
