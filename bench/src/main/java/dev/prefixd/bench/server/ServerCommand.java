package dev.prefixd.bench.server;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.JitWarmUp;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The rows and targets of a folded index beside Redis's suggestion dictionary. */
@Command(
    name = "server",
    description = "Terms with payloads beside Redis: suggestions, import and durable writes.")
public final class ServerCommand extends BenchCommand<Side> {
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(30);
  private static final Duration TURN = Duration.ofMillis(500);
  private static final int ROUNDS = 5;

  private enum Work {
    RATE,
    CPU,
    IMPORT,
    WRITES
  }

  private record Figure(Work work, int inFlight, boolean ours) implements Side {
    @Override
    public Contender contender() {
      return Contender.peer("Redis");
    }
  }

  @Parameters(
      paramLabel = "CORPUS",
      arity = "0..1",
      description = "A file of term<TAB>weight lines. Default: English words.")
  String source = Corpora.ENGLISH;

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        row(
            "suggest/64",
            "suggestions, 64 in flight",
            Unit.PER_SECOND,
            Work.RATE,
            Clients.MANY,
            Target.atLeastTimes(1)),
        row("suggest/1", "suggestions, 1 in flight", Unit.PER_SECOND, Work.RATE, 1, Target.NONE),
        row(
            "cpu/64",
            "server CPU for a query, 64 in flight",
            Unit.MICROS,
            Work.CPU,
            Clients.MANY,
            Target.atLeastTimes(1)),
        row("cpu/1", "server CPU for a query, 1 in flight", Unit.MICROS, Work.CPU, 1, Target.NONE),
        row(
            "import",
            "import; Redis stores nothing on disk",
            Unit.SECONDS,
            Work.IMPORT,
            1,
            Target.NONE),
        row(
            "writes/64",
            "durable puts, 64 in flight",
            Unit.PER_SECOND,
            Work.WRITES,
            Clients.MANY,
            Target.NONE),
        row("writes/1", "durable puts, 1 in flight", Unit.PER_SECOND, Work.WRITES, 1, Target.NONE));
  }

  private static Comparison<Side> row(
      String id, String label, Unit unit, Work work, int inFlight, Target target) {
    return new Comparison<>(
        id,
        label,
        unit,
        new Figure(work, inFlight, true),
        new Figure(work, inFlight, false),
        target);
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Dictionary entries = new Dictionary(run.corpus(source), run);
    run.note(
        "Each entry is a term, a weight and a payload of 200 bytes, and answers carry the payloads.");
    Set<Work> chosen =
        sides.stream().map(side -> ((Figure) side).work()).collect(Collectors.toSet());
    Map<Side, Double> figures = new HashMap<>();
    if (!chosen.equals(Set.of(Work.WRITES))) {
      try (ServerProcess server = run.serveFolder("reads");
          PrefixClient client = Clients.connect(server.address());
          Redis redis = Redis.inMemory(run)) {
        figures.putAll(imports(entries, server, redis, run));
        entries.check(client.defaultIndex(), redis);
        if (chosen.contains(Work.RATE) || chosen.contains(Work.CPU)) {
          figures.putAll(reads(entries, client.defaultIndex(), server.usage(), redis, run));
        }
      }
    }
    if (chosen.contains(Work.WRITES)) {
      figures.putAll(writes(entries, run));
    }
    return figures;
  }

  /** From the start of the importing command to its end. Redis gets its wire format ready-made. */
  private static Map<Side, Double> imports(
      Dictionary entries, ServerProcess server, Redis redis, Run run) throws IOException {
    Path lines = entries.writeJsonLines(run.scratch().resolve("entries.jsonl"));
    Path requests =
        Redis.writeRequests(run.scratch().resolve("entries.resp"), entries.size(), entries::entry);
    // Its first call may build or copy the jar.
    run.launcher("--version");
    run.progress("importing");
    long start = System.nanoTime();
    run.launcher("import", "--server", server.address(), lines.toString());
    double ours = Schedule.secondsSince(start);
    start = System.nanoTime();
    redis.pipe(requests);
    return Map.of(
        new Figure(Work.IMPORT, 1, true),
        ours,
        new Figure(Work.IMPORT, 1, false),
        Schedule.secondsSince(start));
  }

  private static Map<Side, Double> reads(
      Dictionary entries, Index index, Usage server, Redis redis, Run run) throws IOException {
    Rotation toUs = entries.queries();
    Rotation toRedis = entries.queries();
    Call suggest = () -> index.suggestAsync(toUs.next());
    warmUp("prefixd's suggestions", server, suggest, run);
    Map<Side, Schedule.Turn> turns = new LinkedHashMap<>();
    for (int inFlight : List.of(Clients.MANY, 1)) {
      Schedule.Turn ours = ClosedLoop.of(inFlight, suggest);
      Schedule.Turn theirs = redis.pipelined(inFlight, () -> Redis.Request.suggest(toRedis.next()));
      turns.put(new Figure(Work.RATE, inFlight, true), ours);
      turns.put(new Figure(Work.RATE, inFlight, false), theirs);
      turns.put(new Figure(Work.CPU, inFlight, true), cpuMicros(server, ours));
      turns.put(new Figure(Work.CPU, inFlight, false), cpuMicros(redis.usage(), theirs));
    }
    run.progress("suggestions");
    return run.schedule(1, ROUNDS, TURN).run(turns);
  }

  private static Schedule.Turn cpuMicros(Usage server, Schedule.Turn rate) {
    return length -> {
      Duration before = server.cpuLessCompiling();
      long start = System.nanoTime();
      double answers = rate.take(length) * Schedule.secondsSince(start);
      return server.cpuLessCompiling().minus(before).toNanos() / 1e3 / answers;
    };
  }

  private static Map<Side, Double> writes(Dictionary entries, Run run) throws IOException {
    try (ServerProcess server = run.serveFolder("writes");
        PrefixClient client = Clients.connect(server.address());
        Redis redis = Redis.durable(run)) {
      Index warmUps = client.createIndex("warm-up").withTimeout(Clients.PATIENCE);
      AtomicInteger sent = new AtomicInteger();
      warmUp(
          "prefixd's puts",
          server.usage(),
          () -> warmUps.putAsync(entries.entry(sent.getAndIncrement())),
          run);
      // Both sides start empty.
      client.deleteIndex(warmUps.name());
      Index index = client.defaultIndex().withTimeout(Clients.PATIENCE);
      AtomicInteger toUs = new AtomicInteger();
      AtomicInteger toRedis = new AtomicInteger();
      Map<Side, Schedule.Turn> turns = new LinkedHashMap<>();
      for (int inFlight : List.of(Clients.MANY, 1)) {
        turns.put(
            new Figure(Work.WRITES, inFlight, true),
            ClosedLoop.of(inFlight, () -> index.putAsync(entries.entry(toUs.getAndIncrement()))));
        turns.put(
            new Figure(Work.WRITES, inFlight, false),
            redis.pipelined(
                inFlight, () -> Redis.Request.add(entries.entry(toRedis.getAndIncrement()))));
      }
      run.progress("puts");
      Map<Side, Double> rates = run.schedule(1, ROUNDS, TURN).run(turns);
      Clients.checkCount(index, toUs.get());
      redis.checkCount(toRedis.get());
      long payloads = (long) toRedis.get() * Records.payload(0).length();
      Agreement.same(
          "Redis", "whether it logged every payload", true, redis.bytesOnDisk() > payloads);
      return rates;
    }
  }

  private static void warmUp(String who, Usage server, Call call, Run run) throws IOException {
    JitWarmUp.ofServers(
        who,
        List.of(server),
        WARM_UP_LIMIT,
        run,
        ClosedLoop.bursts(Clients.MANY, call),
        ClosedLoop.bursts(1, call));
  }
}
