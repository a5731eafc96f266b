package dev.prefixd.bench.writes;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clicks;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.timing.JitWarmUp;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What single durable writes to whole records cost a server, with many in flight. */
final class RecordWrites {
  private static final int ENTRIES_PER_CLICK = 5;

  private static final int LARGE_RECORDS = 100;
  private static final int LARGE_TAGS = 64;
  private static final int LARGE_ALIASES = 1024;
  private static final int LARGE_PAYLOAD_BYTES = 16 << 10;
  private static final Duration REST = Duration.ofMillis(100);
  private static final Duration RESTING_CPU = Duration.ofMillis(20);
  private static final Duration REST_LIMIT = Duration.ofMinutes(2);
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(15);
  private static final long SEED = 14;

  private final Usage server;
  private final Index index;
  private final Corpus phrases;
  private final Run run;
  private final Clicks clicks;
  private final SplittableRandom random = new SplittableRandom(SEED);

  /** The index holds the record of each phrase, and the phrases are heaviest first. */
  RecordWrites(Usage server, Index index, Corpus phrases, Run run) {
    this.server = server;
    this.index = index;
    this.phrases = phrases;
    this.run = run;
    clicks = new Clicks(phrases.size(), rank -> index.incrementAsync(Records.key(rank), 1));
  }

  static Index loaded(PrefixClient client, String name, Matching matching, Corpus phrases) {
    return loaded(client, name, matching, phrases.size(), number -> Records.of(phrases, number));
  }

  private static Index loaded(
      PrefixClient client, String name, Matching matching, int size, IntFunction<Entry> records) {
    Index index =
        client
            .createIndex(name, Clients.byId(matching, Records.SEARCH_FIELDS))
            .withTimeout(Clients.PATIENCE);
    index.replaceAll(IntStream.range(0, size).mapToObj(records));
    Clients.checkCount(index, size);
    return index;
  }

  /** Counts the compactions that the clicks cause, and then one more that takes in the rest. */
  Map<Side, Double> bytesPerClick() throws IOException {
    run.progress("clicks");
    awaitRest();
    long before = server.bytesWritten();
    long sent = 0;
    while (sent < phrases.size() / ENTRIES_PER_CLICK) {
      sent += send(clicks, Duration.ofMillis(500));
    }
    awaitRest();
    double written = (double) (server.bytesWritten() - before) / sent;
    run.note(
        String.format(
            Locale.ROOT,
            "Changes pending after %,d clicks: %,d.",
            sent,
            index.info().pendingChanges()));
    index.compact();
    clicks.check(index, phrases, Records::key);
    return Map.of(
        WritesSide.WRITTEN,
        written,
        WritesSide.WRITTEN_WITH_COMPACT,
        (double) (server.bytesWritten() - before) / sent);
  }

  /** The microseconds of CPU for each kind of write. */
  Map<Side, Double> cpu(PrefixClient client, Matching matching) throws IOException {
    run.progress("loading bare terms and large records");
    Index bare = Clients.loaded(client, "bare", matching, phrases);
    Index large = loaded(client, "large", matching, LARGE_RECORDS, this::large);
    Clicks bareClicks = new Clicks(bare, phrases.size(), phrases::term);
    // Both kinds of click on a large record count into one total, which is checked.
    AtomicBoolean byUpdate = new AtomicBoolean();
    Clicks largeClicks =
        new Clicks(
            LARGE_RECORDS,
            rank ->
                byUpdate.get()
                    ? update(large, EntryUpdate.of(Records.key(rank)).withDelta(1))
                    : large.incrementAsync(Records.key(rank), 1));
    Schedule schedule = run.schedule(0, 3, Duration.ofMillis(600));

    run.progress("CPU of clicks");
    Map<Side, Schedule.Turn> turns = new LinkedHashMap<>();
    turns.put(WritesSide.BARE_CLICK, length -> micros(bareClicks, length));
    turns.put(WritesSide.CLICK, length -> micros(clicks, length));
    for (WritesSide side : List.of(WritesSide.LARGE_CLICK, WritesSide.LARGE_DELTA)) {
      turns.put(
          side,
          length -> {
            byUpdate.set(side == WritesSide.LARGE_DELTA);
            return micros(largeClicks, length);
          });
    }
    Map<Side, Double> figures = new HashMap<>(warmAndRun(schedule, turns));
    bareClicks.check(bare, phrases, rank -> EntryKey.of(phrases.term(rank)));
    clicks.check(index, phrases, Records::key);
    largeClicks.check(large, phrases, Records::key);
    client.deleteIndex(bare.name());
    client.deleteIndex(large.name());

    run.progress("CPU of updates");
    turns.clear();
    turns.put(WritesSide.PUT, length -> micros(this::putWithNewPrice, length));
    turns.put(WritesSide.UPDATE, length -> micros(this::updatePrice, length));
    turns.put(WritesSide.RENAME, length -> micros(this::rename, length));
    figures.putAll(warmAndRun(schedule, turns));
    Clients.checkCount(index, phrases.size());
    return figures;
  }

  private Map<Side, Double> warmAndRun(Schedule schedule, Map<Side, Schedule.Turn> turns)
      throws IOException {
    Workload[] work =
        turns.values().stream()
            .<Workload>map(turn -> () -> turn.take(schedule.length()))
            .toArray(Workload[]::new);
    JitWarmUp.ofServers("prefixd", List.of(server), WARM_UP_LIMIT, run, work);
    return schedule.run(turns);
  }

  private Entry large(int number) {
    int first = number * LARGE_ALIASES;
    return Records.of(phrases, number)
        .withTags(IntStream.range(0, LARGE_TAGS).mapToObj(i -> "tag:" + (number + i)).toList())
        .withAliases(
            IntStream.range(first, first + LARGE_ALIASES)
                .mapToObj(i -> phrases.term(i % phrases.size()))
                .toList())
        .withPayload(new byte[LARGE_PAYLOAD_BYTES]);
  }

  private CompletableFuture<?> putWithNewPrice() {
    return index.putAsync(
        Records.of(phrases, any()).withField(Records.PRICE, Integer.toString(any())));
  }

  private CompletableFuture<?> updatePrice() {
    return update(
        index,
        EntryUpdate.of(Records.key(any())).withField(Records.PRICE, Integer.toString(any())));
  }

  private CompletableFuture<?> rename() {
    return update(index, EntryUpdate.of(Records.key(any())).withTerm(phrases.term(any())));
  }

  private static CompletableFuture<?> update(Index index, EntryUpdate update) {
    return index
        .updateAsync(update)
        .thenAccept(
            found -> Agreement.same("prefixd", "whether an update found its id", true, found));
  }

  private synchronized int any() {
    return random.nextInt(phrases.size());
  }

  /** A turn ends once the server rests, so that no side pays for what another has left to do. */
  private double micros(Call call, Duration length) {
    Duration before = server.cpuLessCompiling();
    long sent = send(call, length);
    awaitRest();
    return server.cpuLessCompiling().minus(before).toNanos() / 1e3 / sent;
  }

  private static long send(Call call, Duration length) {
    LongAdder sent = new LongAdder();
    ClosedLoop.perSecond(
        Clients.MANY,
        () -> {
          sent.increment();
          return call.start();
        },
        length);
    return sent.sum();
  }

  /** Waits until the server all but stops using the CPU. */
  void awaitRest() {
    long end = System.nanoTime() + REST_LIMIT.toNanos();
    Duration before;
    do {
      if (System.nanoTime() - end > 0) {
        throw new BenchException("prefixd was still busy long after the last write");
      }
      before = server.cpuLessCompiling();
      sleepUninterruptibly(REST);
    } while (server.cpuLessCompiling().minus(before).compareTo(RESTING_CPU) >= 0);
  }
}
