package dev.prefixd.bench.server;

import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.server.ServerSide.CLICKED_64;
import static dev.prefixd.bench.server.ServerSide.P99_QUIET;
import static dev.prefixd.bench.server.ServerSide.P99_WRITING;
import static dev.prefixd.bench.server.ServerSide.REDIS_1;
import static dev.prefixd.bench.server.ServerSide.REDIS_64;
import static dev.prefixd.bench.server.ServerSide.SDK_1;
import static dev.prefixd.bench.server.ServerSide.SDK_64;
import static dev.prefixd.bench.server.ServerSide.SEARCH;
import static dev.prefixd.bench.server.ServerSide.SEARCH_REDIS;
import static dev.prefixd.bench.server.ServerSide.TUNED_64;
import static dev.prefixd.bench.server.ServerSide.UNARY_64;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.CorpusCommand;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The server's rows and targets. */
@Command(name = "server", description = "The packaged server over loopback, beside Redis.")
public final class ServerCommand extends CorpusCommand<ServerSide> {
  @Override
  protected List<Comparison<ServerSide>> table() {
    return List.of(
        rate("sdk64", "SDK suggest, 64 in flight", SDK_64, REDIS_64, atLeastTimes(4)),
        rate("sdk1", "SDK suggest, 1 in flight", SDK_1, REDIS_1, Target.NONE),
        rate(
            "tuned64",
            "64 in flight, callbacks on the transport thread",
            TUNED_64,
            SDK_64,
            Target.NONE),
        rate("unary64", "64 in flight, a Suggest call each", UNARY_64, SDK_64, Target.NONE),
        rate(
            "clicks", "64 in flight, under Zipf clicks", CLICKED_64, SDK_64, Target.withinTimes(2)),
        rate("search", "Search, entries", SEARCH, SEARCH_REDIS, Target.NONE),
        new Comparison<>(
            "p99",
            "p99 at 5,000/s, with 2,000 writes/s",
            Unit.MICROS,
            P99_WRITING,
            P99_QUIET,
            Target.withinTimes(3)));
  }

  @Override
  protected Map<ServerSide, Double> measure(Set<ServerSide> sides, Run run) throws IOException {
    Corpus corpus = run.corpus(source);
    if (!Collections.disjoint(sides, Set.of(REDIS_64, REDIS_1))) {
      corpus = RedisSuggestions.representable(corpus, run);
    }
    Map<ServerSide, Double> figures = new EnumMap<>(ServerSide.class);
    run.progress("loading prefixd");
    try (ServerProcess server = run.serveFolder("data")) {
      server.load(corpus);
      Set<ServerSide> rates = EnumSet.copyOf(sides);
      rates.removeAll(Set.of(P99_WRITING, P99_QUIET));
      try (Rates setUp = new Rates(corpus, server, run)) {
        Map<ServerSide, Schedule.Turn> turns = new EnumMap<>(ServerSide.class);
        run.progress("starting peers, and checking answers");
        for (ServerSide side : rates) {
          turns.put(side, setUp.prepare(side));
        }
        run.progress("rates");
        // Two JVMs compile on the same cores that they run on, so few sides need more rounds.
        int warmUps = Math.max(10, 50 / Math.max(1, rates.size()));
        figures.putAll(run.schedule(warmUps, 5, Duration.ofMillis(500)).run(turns));
      }
      // Last, because it changes the index.
      if (sides.contains(P99_WRITING)) {
        run.progress("latency");
        figures.putAll(Latency.measure(corpus, server, run));
      }
    }
    return figures;
  }

  private static Comparison<ServerSide> rate(
      String id, String work, ServerSide ours, ServerSide other, Target target) {
    return new Comparison<>(id, work, Unit.PER_SECOND, ours, other, target);
  }
}
