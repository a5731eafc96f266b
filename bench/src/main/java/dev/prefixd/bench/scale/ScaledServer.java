package dev.prefixd.bench.scale;

import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.BackgroundLoad;
import dev.prefixd.bench.load.Clicks;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.OpenLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.scale.ScaleSide.Figure;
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
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A server with a 1 GB heap and one index of generated phrases, and the figures taken from it. */
final class ScaledServer implements AutoCloseable {
  private static final String INDEX = "pairs";
  private static final int READS_PER_SECOND = 5000;
  private static final int CLICKS_PER_SECOND = 2000;
  private static final int WARM_UPS = 18;
  private static final int WARM_UPS_PER_LENGTH = 10;
  private static final Duration LOAD_LIMIT = Duration.ofHours(6);

  private final Map<Figure, Double> figures = new EnumMap<>(Figure.class);
  private final WordPairs pairs;
  private final Matching matching;
  private final Run run;
  private final Path folder;
  private final ServerProcess server;
  private final PrefixClient client;
  private final Index index;
  private final Rotation queries;

  /** Loads the entries into one server, and starts another on its folder. */
  ScaledServer(String name, WordPairs pairs, Matching matching, Run run) throws IOException {
    this.pairs = pairs;
    this.matching = matching;
    this.run = run;
    folder = run.scratch().resolve(name);
    queries = new Rotation(pairs.prefixes());
    run.progress(String.format(Locale.ROOT, "loading %,d entries", pairs.size()));
    load();
    figures.put(Figure.BYTES, (double) Folders.bytes(folder) / pairs.size());
    long start = System.nanoTime();
    server = serve();
    client = Clients.connect(server.address());
    index = client.index(INDEX).withTimeout(Clients.PATIENCE);
    Clients.checkCount(index, pairs.size());
    figures.put(Figure.START, Schedule.secondsSince(start));
    check(Map.of());
  }

  private ServerProcess serve() throws IOException {
    return run.serveWithHeap("1g", folder);
  }

  private void load() throws IOException {
    try (ServerProcess first = serve();
        PrefixClient loader = Clients.connect(first.address())) {
      Index empty =
          loader
              .createIndex(INDEX, IndexOptions.defaults().withMatching(matching))
              .withTimeout(LOAD_LIMIT);
      long start = System.nanoTime();
      empty.replaceAll(
          IntStream.range(0, pairs.size())
              .mapToObj(rank -> Entry.of(pairs.term(rank), pairs.weight(rank))));
      figures.put(Figure.LOAD, Schedule.secondsSince(start));
    }
  }

  private void check(Map<Integer, Integer> clicks) {
    pairs.check(matching == Matching.WORDS, clicks, prefix -> Clients.topTen(index, prefix));
  }

  private CompletableFuture<?> suggest() {
    return index.suggestAsync(queries.next());
  }

  /** A turn whose figure is suggestions a second. */
  Schedule.Turn topTen() {
    return ClosedLoop.of(Clients.MANY, this::suggest);
  }

  /** Suggests under clicks, checks the answers, and compacts. */
  void click(Duration length) throws IOException {
    try (PrefixClient writer = Clients.connect(server.address())) {
      Clicks clicks = new Clicks(writer.index(INDEX), pairs.size(), pairs::term);
      warmUp(clicks, length.dividedBy(WARM_UPS_PER_LENGTH));
      long before = server.bytesWritten();
      BackgroundLoad clicking = new BackgroundLoad(run.rate(CLICKS_PER_SECOND), clicks);
      try (clicking) {
        figures.put(Figure.P99, OpenLoop.p99(run.rate(READS_PER_SECOND), this::suggest, length));
      }
      double sent = (double) clicking.stop().getTotalCount();
      figures.put(Figure.WRITTEN, (server.bytesWritten() - before) / sent);
      run.note(
          String.format(
              Locale.ROOT,
              "Changes pending in %,d entries after %,.0f timed clicks: %,d.",
              pairs.size(),
              sent,
              index.info().pendingChanges()));
      long start = System.nanoTime();
      index.compact();
      figures.put(Figure.COMPACT, Schedule.secondsSince(start));
      figures.put(Figure.WRITTEN_WITH_COMPACT, (server.bytesWritten() - before) / sent);
      check(clicks.counts());
    }
  }

  /** While the JIT compiler has one of two cores, the timetable would only build up a queue. */
  private void warmUp(Clicks clicks, Duration round) {
    for (int i = 0; i < (run.isQuick() ? 1 : WARM_UPS); i++) {
      ClosedLoop.perSecond(Clients.MANY, clicks, round);
      BackgroundLoad clicking = new BackgroundLoad(run.rate(CLICKS_PER_SECOND), clicks);
      try (clicking) {
        OpenLoop.p99(run.rate(READS_PER_SECOND), this::suggest, round);
      }
    }
    index.compact();
  }

  Map<Figure, Double> figures() {
    return figures;
  }

  @Override
  public void close() {
    try (server) {
      client.close();
    }
  }
}
