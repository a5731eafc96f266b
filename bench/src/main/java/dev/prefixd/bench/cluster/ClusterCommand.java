package dev.prefixd.bench.cluster;

import static dev.prefixd.bench.cluster.ClusterSide.BATCHED_WRITES;
import static dev.prefixd.bench.cluster.ClusterSide.ETCD_1;
import static dev.prefixd.bench.cluster.ClusterSide.ETCD_64;
import static dev.prefixd.bench.cluster.ClusterSide.FAILOVER;
import static dev.prefixd.bench.cluster.ClusterSide.READS_64;
import static dev.prefixd.bench.cluster.ClusterSide.SINGLE_READS_64;
import static dev.prefixd.bench.cluster.ClusterSide.SINGLE_WRITES_1;
import static dev.prefixd.bench.cluster.ClusterSide.SINGLE_WRITES_64;
import static dev.prefixd.bench.cluster.ClusterSide.WORST_FAILOVER;
import static dev.prefixd.bench.cluster.ClusterSide.WRITES_1;
import static dev.prefixd.bench.cluster.ClusterSide.WRITES_64;
import static dev.prefixd.bench.load.Clients.MANY;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.load.Writes;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** The rows and targets of a cluster. All of its nodes and the client share this machine. */
@Command(
    name = "cluster",
    description =
        "Three nodes on loopback, beside one server and etcd: writes, reads and failover.")
public final class ClusterCommand extends BenchCommand<ClusterSide> {
  private static final int BATCH = 100;
  private static final int BATCHES_IN_FLIGHT = 8;
  private static final Duration TURN = Duration.ofMillis(700);

  /** As in the storage and server benchmarks, whose figures for one server these then match. */
  private static final int WRITE_WARM_UPS = 25;

  private static final int READ_WARM_UPS = 30;
  private static final int ROUNDS = 5;

  @Override
  protected List<Comparison<ClusterSide>> table() {
    String one = "single puts, 1 in flight";
    String many = "single puts, 64 in flight";
    String failover = "writes resume after kill -9 of the leader";
    return List.of(
        new Comparison<>(
            "failover", failover + ", median", Unit.SECONDS, FAILOVER, null, Target.NONE),
        new Comparison<>(
            "failover", failover + ", worst", Unit.SECONDS, WORST_FAILOVER, null, Target.atMost(5)),
        rate("writes", one, WRITES_1, SINGLE_WRITES_1, Target.withinTimes(8)),
        rate("writes", many, WRITES_64, SINGLE_WRITES_64, Target.withinTimes(5)),
        rate("writes", one, WRITES_1, ETCD_1, Target.NONE),
        rate("writes", many, WRITES_64, ETCD_64, Target.atLeastTimes(1)),
        rate("writes", "entries in puts of 100, 8 in flight", BATCHED_WRITES, null, Target.NONE),
        rate("reads", "SDK suggest, 64 in flight", READS_64, SINGLE_READS_64, Target.NONE));
  }

  @Override
  protected Map<ClusterSide, Double> measure(Set<ClusterSide> sides, Run run) throws IOException {
    Map<ClusterSide, Double> figures = new EnumMap<>(ClusterSide.class);
    run.progress("starting three nodes");
    try (Nodes nodes = new Nodes(run)) {
      Corpus corpus = run.corpus(Corpora.ENGLISH);
      nodes.awaitServing();
      try (PrefixClient client = Clients.connect(nodes.addresses())) {
        if (sides.contains(READS_64)) {
          run.progress("reads");
          figures.putAll(reads(nodes, client, corpus, run));
        }
        // An index of its own, so that what it holds at the end can be counted.
        Index written = client.createIndex("written").withTimeout(Duration.ofMinutes(1));
        Writes writes = new Writes(corpus);
        if (sides.contains(WRITES_64)) {
          run.progress("writes");
          figures.putAll(writes(written, writes, corpus, run));
          figures.putAll(batches(written, writes, run));
        }
        if (sides.contains(FAILOVER)) {
          run.progress("failover");
          figures.putAll(failovers(nodes, () -> writes.putNext(written), run));
        }
        checkEveryNode(nodes, client.revision(), written.name(), writes.count());
      }
    }
    return figures;
  }

  private static Map<ClusterSide, Double> reads(
      Nodes nodes, PrefixClient client, Corpus corpus, Run run) throws IOException {
    client.advanceRevision(nodes.leader().load(corpus));
    try (ServerProcess single = run.serveFolder("single-reads");
        PrefixClient singleClient = Clients.connect(single.address())) {
      singleClient.advanceRevision(single.load(corpus));
      Map<ClusterSide, Schedule.Turn> turns = new EnumMap<>(ClusterSide.class);
      turns.put(READS_64, suggestions(client.defaultIndex(), corpus));
      turns.put(SINGLE_READS_64, suggestions(singleClient.defaultIndex(), corpus));
      return run.schedule(READ_WARM_UPS, ROUNDS, TURN).run(turns);
    }
  }

  private static Schedule.Turn suggestions(Index index, Corpus corpus) {
    String[] prefixes = Queries.prefixes(corpus);
    Clients.checkSuggestions(index, corpus, prefixes);
    Rotation queries = new Rotation(prefixes);
    return ClosedLoop.of(MANY, () -> index.suggestAsync(queries.next()));
  }

  private static Map<ClusterSide, Double> writes(Index index, Writes writes, Corpus corpus, Run run)
      throws IOException {
    try (ServerProcess single = run.serveFolder("single-writes");
        PrefixClient singleClient = Clients.connect(single.address());
        Etcd etcd = new Etcd(run)) {
      Index singleIndex = singleClient.defaultIndex();
      Writes toSingle = new Writes(corpus);
      Writes toEtcd = new Writes(corpus);
      Call put = () -> writes.putNext(index);
      Call singlePut = () -> toSingle.putNext(singleIndex);
      Call etcdPut = () -> etcd.put(toEtcd.next());
      Map<ClusterSide, Schedule.Turn> turns = new EnumMap<>(ClusterSide.class);
      turns.put(WRITES_1, ClosedLoop.of(1, put));
      turns.put(WRITES_64, ClosedLoop.of(MANY, put));
      turns.put(SINGLE_WRITES_1, ClosedLoop.of(1, singlePut));
      turns.put(SINGLE_WRITES_64, ClosedLoop.of(MANY, singlePut));
      turns.put(ETCD_1, ClosedLoop.of(1, etcdPut));
      turns.put(ETCD_64, ClosedLoop.of(MANY, etcdPut));
      // Three JVMs compile on the same cores, and Ratis's code runs only once for each group.
      run.schedule(3 * WRITE_WARM_UPS, 1, TURN).run(Map.of(WRITES_64, ClosedLoop.of(MANY, put)));
      Map<ClusterSide, Double> rates = run.schedule(WRITE_WARM_UPS, ROUNDS, TURN).run(turns);
      Clients.checkCount(singleIndex, toSingle.count());
      Agreement.same("etcd", "number of entries", toEtcd.count(), etcd.count());
      return rates;
    }
  }

  /** Follows the single puts, which warm it up, and whose turns its compactions would disturb. */
  private static Map<ClusterSide, Double> batches(Index index, Writes writes, Run run)
      throws IOException {
    Call putBatch =
        () ->
            index.putAllAsync(
                Stream.generate(writes::next)
                    .limit(BATCH)
                    .map(hit -> Entry.of(hit.term(), hit.weight()))
                    .toList());
    Schedule.Turn turn =
        length -> BATCH * ClosedLoop.perSecond(BATCHES_IN_FLIGHT, putBatch, length);
    return run.schedule(5, ROUNDS, TURN).run(Map.of(BATCHED_WRITES, turn));
  }

  /** From the signal to the answer to a write that was sent once the leader was dead. */
  private static Map<ClusterSide, Double> failovers(Nodes nodes, Call put, Run run) {
    List<Double> pauses = new ArrayList<>();
    for (int i = run.schedule(0, 3, Duration.ZERO).rounds(); i > 0; i--) {
      put.start().join();
      ServerProcess leader = nodes.leader();
      long start = System.nanoTime();
      leader.kill();
      put.start().join();
      pauses.add(Schedule.secondsSince(start));
      nodes.revive();
    }
    Map<ClusterSide, Double> figures = new EnumMap<>(Schedule.medians(List.of(FAILOVER), pauses));
    figures.put(WORST_FAILOVER, Collections.max(pauses));
    return figures;
  }

  private static void checkEveryNode(Nodes nodes, long revision, String index, long entries) {
    for (ServerProcess node : nodes.all()) {
      try (PrefixClient client = Clients.connect(node.address())) {
        client.advanceRevision(revision);
        Clients.checkCount(client.index(index).withTimeout(Duration.ofMinutes(1)), entries);
      }
    }
  }

  private static Comparison<ClusterSide> rate(
      String id, String work, ClusterSide ours, @Nullable ClusterSide other, Target target) {
    return new Comparison<>(id, work, Unit.PER_SECOND, ours, other, target);
  }
}
