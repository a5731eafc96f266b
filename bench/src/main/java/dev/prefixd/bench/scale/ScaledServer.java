package dev.prefixd.bench.scale;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.BackgroundLoad;
import dev.prefixd.bench.load.Clicks;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.OpenLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.scale.ScaleSide.Figure;
import dev.prefixd.bench.timing.JitWarmUp;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A server with a 1 GB heap and one generated index, and the figures taken from it. */
final class ScaledServer implements AutoCloseable {
  private static final String INDEX = "scale";
  private static final int CLICKS_PER_SECOND = 2000;
  private static final int UPDATES_PER_SECOND = 100;
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(25);
  private static final Duration LOAD_LIMIT = Duration.ofHours(6);
  private static final long SEED = 15;

  private final Map<ScaleSide, Double> figures = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Dataset data;
  private final boolean large;
  private final Run run;
  private final Path folder;
  private final ServerProcess server;
  private final PrefixClient reader;
  private final PrefixClient writer;
  private final Index index;
  private final Index written;
  private final Clicks clicks;

  /** Half of the queries, so that the other half is new to the server when it is timed. */
  private final Rotation warmUps;

  private final Rotation queries;

  /** Loads the entries into one server, and starts another on its folder. */
  ScaledServer(Dataset data, boolean large, Run run) throws IOException {
    this.data = data;
    this.large = large;
    this.run = run;
    folder = run.scratch().resolve(large ? "large" : "small");
    String[] all = data.queries();
    warmUps = new Rotation(Arrays.copyOfRange(all, 0, all.length / 2));
    queries = new Rotation(Arrays.copyOfRange(all, all.length / 2, all.length));
    load();
    put(Figure.BYTES, (double) Folders.bytes(folder) / data.size());

    long start = System.nanoTime();
    server = serve();
    reader = Clients.connect(server.address());
    index = reader.index(INDEX).withTimeout(LOAD_LIMIT);
    Clients.checkCount(index, data.size());
    put(Figure.START, Schedule.secondsSince(start));

    writer = Clients.connect(server.address());
    written = writer.index(INDEX).withTimeout(LOAD_LIMIT);
    clicks = new Clicks(data.size(), rank -> written.incrementAsync(data.key(rank), 1));
    data.check(index, clicks);
  }

  private ServerProcess serve() throws IOException {
    return run.serveWithHeap("1g", folder);
  }

  private void load() throws IOException {
    run.progress(String.format(Locale.ROOT, "loading %,d entries", data.size()));
    try (ServerProcess first = serve();
        PrefixClient loader = Clients.connect(first.address())) {
      Index empty = loader.createIndex(INDEX, data.options()).withTimeout(LOAD_LIMIT);
      long start = System.nanoTime();
      empty.replaceAll(IntStream.range(0, data.size()).mapToObj(data::entry));
      put(Figure.LOAD, Schedule.secondsSince(start));
    }
  }

  ScaleSide side(Figure figure) {
    return new ScaleSide(figure, large);
  }

  private void put(Figure figure, double value) {
    figures.put(side(figure), value);
    // Loading takes so long that a run which is cut short should not have been in vain.
    run.progress(String.format(Locale.ROOT, "  %s: %,.1f", figure, value));
  }

  void warmUp() throws IOException {
    try (Writing writing = new Writing()) {
      JitWarmUp.ofServers(
          String.format(Locale.ROOT, "the server of %,d entries", data.size()),
          List.of(server.usage()),
          WARM_UP_LIMIT,
          run,
          () -> index.suggest(warmUps.next()));
    }
  }

  /** The server's CPU for each of the next keystrokes, with no writes. */
  double cpuMicros(int count) {
    Duration before = server.usage().cpuLessCompiling();
    type(count);
    return server.usage().cpuLessCompiling().minus(before).toNanos() / 1e3 / count;
  }

  /** The mean time of the next keystrokes, one at a time. */
  double microsUnderWrites(int count) {
    try (Writing writing = new Writing()) {
      long start = System.nanoTime();
      type(count);
      return Schedule.secondsSince(start) * 1e6 / count;
    }
  }

  private void type(int count) {
    for (int i = 0; i < count; i++) {
      suggest().join();
    }
  }

  private CompletableFuture<?> suggest() {
    return index.suggestAsync(queries.next());
  }

  void timeP99(int perSecond, Duration length) {
    run.progress("p99");
    put(Figure.QUIET_P99, OpenLoop.p99(perSecond, this::suggest, length));
    try (Writing writing = new Writing()) {
      put(Figure.P99_UNDER_WRITES, OpenLoop.p99(perSecond, this::suggest, length));
    }
    run.noteFigures(
        "Changes pending after the p99 under writes: %,d.", index.info().pendingChanges());
  }

  /**
   * Keystrokes go on for a while afterwards, when the new files are mapped and the old ones freed.
   */
  void timeCompact(int perSecond, Duration afterwards) throws IOException {
    // A compaction reads every page, which says nothing of what queries need.
    noteMemory();
    try (Writing writing = new Writing();
        BackgroundLoad typing = new BackgroundLoad(perSecond, this::suggest)) {
      long start = System.nanoTime();
      written.compact();
      put(Figure.COMPACT, Schedule.secondsSince(start));
      sleepUninterruptibly(afterwards);
      put(Figure.P99_UNDER_COMPACT, typing.stop().getValueAtPercentile(99) / 1e3);
    }
  }

  private void noteMemory() throws IOException {
    figures.putIfAbsent(side(Figure.OWN_MEMORY), server.usage().ownMegabytes());
    figures.putIfAbsent(side(Figure.MAPPED_MEMORY), server.usage().mappedMegabytes());
  }

  /** Checks the answers and stops the server, which might else compact while another is timed. */
  Map<ScaleSide, Double> finish() throws IOException {
    noteMemory();
    data.check(index, clicks);
    Clients.checkCount(index, data.size());
    close();
    return figures;
  }

  /** Zipf clicks, and updates of entries drawn uniformly, until it is closed. */
  private final class Writing implements AutoCloseable {
    private final BackgroundLoad clicking = new BackgroundLoad(run.rate(CLICKS_PER_SECOND), clicks);
    private final BackgroundLoad updating =
        new BackgroundLoad(
            run.rate(UPDATES_PER_SECOND),
            () ->
                written
                    .updateAsync(data.update(random.nextInt(data.size()), random))
                    .thenAccept(
                        found ->
                            Agreement.same(
                                "prefixd", "whether an update found its entry", true, found)));

    @Override
    public void close() {
      try (clicking) {
        updating.close();
      }
    }
  }

  @Override
  public void close() {
    try (server;
        writer) {
      reader.close();
    }
  }
}
