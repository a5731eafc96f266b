package dev.prefixd.bench.cluster;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.JitWarmUp;
import dev.prefixd.client.Entry;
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
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The rows and targets of a cluster. All of its nodes and the client share this machine. */
@Command(
    name = "cluster",
    description = "Three nodes on loopback, beside etcd: puts of whole records, and failover.")
public final class ClusterCommand extends BenchCommand<Side> {
  /** Puts replace the records of this many ids in turn, so the index soon stops growing. */
  private static final int IDS = 20_000;

  private static final Duration TURN = Duration.ofMillis(700);
  private static final int ROUNDS = 5;

  /** The early rounds take seven seconds, so their middle is 45 s after the start. */
  private static final Duration EARLY = Duration.ofMillis(41_500);

  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(70);

  private enum Rate {
    EARLY,
    WARM,
    ETCD
  }

  private record Puts(Rate rate, int inFlight) implements Side {
    @Override
    public Contender contender() {
      return rate == Rate.ETCD ? Contender.peer("etcd, three nodes") : Contender.reference("warm");
    }
  }

  private record Failover() implements Side {
    @Override
    public Contender contender() {
      return Contender.PREFIXD;
    }
  }

  /** Whole records, each of which differs from the last one with its id. Thread-safe. */
  private static final class Writes {
    private final AtomicInteger sent = new AtomicInteger();
    private final Corpus phrases;

    Writes(Corpus phrases) {
      this.phrases = phrases;
    }

    Entry next() {
      int number = sent.getAndIncrement();
      return Records.of(phrases, number % phrases.size()).withId(Records.id(number % IDS));
    }

    long ids() {
      return Math.min(IDS, sent.get());
    }
  }

  @Option(
      names = "--matching",
      description = "The kind of index: ${COMPLETION-CANDIDATES}. Default: RELEVANCE.")
  Matching matching = Matching.RELEVANCE;

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        puts("etcd", "", 1, Rate.WARM, Rate.ETCD, 1),
        puts("etcd", "", Clients.MANY, Rate.WARM, Rate.ETCD, 1),
        puts("early", ", 45 s after the start", 1, Rate.EARLY, Rate.WARM, 0.8),
        puts("early", ", 45 s after the start", Clients.MANY, Rate.EARLY, Rate.WARM, 0.8),
        new Comparison<>(
            "failover",
            "puts resume after kill -9 of the leader, worst of three",
            Unit.SECONDS,
            new Failover(),
            null,
            Target.atMost(5)));
  }

  private static Comparison<Side> puts(
      String id, String when, int inFlight, Rate ours, Rate other, double times) {
    return new Comparison<>(
        id + "/" + inFlight,
        "single puts, " + inFlight + " in flight" + when,
        Unit.PER_SECOND,
        new Puts(ours, inFlight),
        new Puts(other, inFlight),
        Target.atLeastTimes(times));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Corpus phrases = Corpora.load(Corpora.PHRASES);
    run.noteFigures(
        "Whole records under %,d ids. prefixd indexes them for %s matching, and etcd only stores them.",
        IDS, matching.name().toLowerCase(Locale.ROOT));
    run.note("prefixd's puts share one gRPC stream, while each of etcd's is a unary call.");
    Map<Side, Double> figures = new HashMap<>();
    run.progress("starting three nodes");
    long start = System.nanoTime();
    try (Nodes nodes = new Nodes(run)) {
      nodes.awaitServing();
      try (PrefixClient client = Clients.connect(nodes.addresses())) {
        Index index =
            client
                .createIndex("records", Clients.byId(matching, Records.SEARCH_FIELDS))
                .withTimeout(Duration.ofMinutes(1));
        Writes writes = new Writes(phrases);
        Call put = () -> index.putAsync(writes.next());
        if (sides.stream().anyMatch(Puts.class::isInstance)) {
          figures.putAll(early(put, start, run));
          figures.putAll(warm(nodes, put, phrases, run));
        }
        if (sides.contains(new Failover())) {
          figures.put(new Failover(), worstFailover(nodes, put, run));
        }
        checkEveryNode(nodes, client.revision(), index.name(), writes.ids());
      }
    }
    return figures;
  }

  /** The nodes are under load from the moment that they serve. */
  private static Map<Side, Double> early(Call put, long start, Run run) throws IOException {
    run.progress("puts, from the start");
    Duration wait = run.schedule(0, 1, EARLY).length();
    while (System.nanoTime() - start < wait.toNanos()) {
      ClosedLoop.bursts(Clients.MANY, put).run();
      ClosedLoop.bursts(1, put).run();
    }
    return run.schedule(0, ROUNDS, TURN).run(turns(Rate.EARLY, put));
  }

  private static Map<Side, Double> warm(Nodes nodes, Call put, Corpus phrases, Run run)
      throws IOException {
    JitWarmUp.ofServers(
        "the nodes",
        nodes.all().stream().map(ServerProcess::usage).toList(),
        WARM_UP_LIMIT,
        run,
        ClosedLoop.bursts(Clients.MANY, put),
        ClosedLoop.bursts(1, put));
    run.progress("puts, beside etcd");
    try (Etcd etcd = new Etcd(run)) {
      Writes toEtcd = new Writes(phrases);
      Map<Side, Schedule.Turn> turns = turns(Rate.WARM, put);
      turns.putAll(turns(Rate.ETCD, () -> etcd.put(toEtcd.next())));
      Map<Side, Double> rates = run.schedule(3, ROUNDS, TURN).run(turns);
      Agreement.same("etcd", "number of entries", toEtcd.ids(), etcd.count());
      return rates;
    }
  }

  private static Map<Side, Schedule.Turn> turns(Rate rate, Call put) {
    Map<Side, Schedule.Turn> turns = new LinkedHashMap<>();
    for (int inFlight : List.of(1, Clients.MANY)) {
      turns.put(new Puts(rate, inFlight), ClosedLoop.of(inFlight, put));
    }
    return turns;
  }

  /** From the signal to the answer to a put that was sent once the leader was dead. */
  private static double worstFailover(Nodes nodes, Call put, Run run) {
    run.progress("failover");
    double worst = 0;
    for (int i = run.isQuick() ? 1 : 3; i > 0; i--) {
      put.start().join();
      ServerProcess leader = nodes.leader();
      long start = System.nanoTime();
      leader.kill();
      put.start().join();
      worst = Math.max(worst, Schedule.secondsSince(start));
      nodes.revive();
    }
    return worst;
  }

  private static void checkEveryNode(Nodes nodes, long revision, String index, long entries) {
    for (ServerProcess node : nodes.all()) {
      try (PrefixClient client = Clients.connect(node.address())) {
        client.advanceRevision(revision);
        Clients.checkCount(client.index(index).withTimeout(Duration.ofMinutes(1)), entries);
      }
    }
  }
}
