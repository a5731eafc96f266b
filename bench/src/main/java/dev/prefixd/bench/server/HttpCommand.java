package dev.prefixd.bench.server;

import static dev.prefixd.bench.load.Clients.MANY;
import static dev.prefixd.bench.report.Target.atLeastTimes;

import com.google.common.io.Closer;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.CorpusCommand;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.server.text.Folding;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import picocli.CommandLine.Command;

/** The HTTP port's rows and targets. */
@Command(name = "http", description = "GET /v1/suggest beside unary gRPC, on one packaged server.")
public final class HttpCommand extends CorpusCommand<HttpSide> {
  @Override
  protected List<Comparison<HttpSide>> table() {
    return List.of(
        row("http64", "GET /v1/suggest, 64 in flight", HttpSide.HTTP_64, HttpSide.GRPC_64),
        row(
            "http64",
            "GET /v1/suggest, 64 in flight",
            HttpSide.HTTP_64,
            HttpSide.GRPC_64_CONNECTIONS),
        row("http1", "GET /v1/suggest, 1 in flight", HttpSide.HTTP_1, HttpSide.GRPC_1));
  }

  @Override
  protected Map<HttpSide, Double> measure(Set<HttpSide> sides, Run run) throws IOException {
    Corpus corpus = run.corpus(source);
    String[] prefixes = Queries.prefixes(corpus);
    int port = Loopback.freePort();
    run.progress("loading prefixd");
    String data = run.scratch().resolve("data").toString();
    try (ServerProcess server = run.serve("--data", data, "--http", Loopback.address(port));
        HttpSuggestions http = new HttpSuggestions(port);
        Closer channels = Closer.create()) {
      server.load(corpus);
      Agreement.exactTopTen(
          "GET /v1/suggest", corpus, Folding.FOLDED, prefixes, text -> http.suggest(text).join());
      Stubs grpc = new Stubs(server.channel());
      Map<HttpSide, Schedule.Turn> turns = new EnumMap<>(HttpSide.class);
      for (HttpSide side : sides) {
        Rotation queries = new Rotation(prefixes);
        turns.put(
            side,
            switch (side) {
              case HTTP_64 -> ClosedLoop.of(MANY, () -> http.suggest(queries.next()));
              case HTTP_1 -> ClosedLoop.of(1, () -> http.suggest(queries.next()));
              case GRPC_64 -> ClosedLoop.of(MANY, grpc.unary(queries));
              case GRPC_64_CONNECTIONS -> ClosedLoop.of(MANY, apart(server, queries, channels));
              case GRPC_1 -> ClosedLoop.of(1, grpc.unary(queries));
            });
      }
      run.note(
          "HTTP/1.1 needs a connection for each call in flight. Both clients decode every answer.");
      run.progress("rates");
      // Two JVMs compile on the same cores that they run on, so few sides need more rounds.
      return run.schedule(60 / sides.size(), 5, Duration.ofMillis(700)).run(turns);
    }
  }

  /** Unary calls that each have a connection to themselves, as separate clients' calls do. */
  private static Call apart(ServerProcess server, Rotation queries, Closer channels) {
    Queue<Stubs> idle = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < MANY; i++) {
      ManagedChannel channel = Loopback.channel(server.port());
      channels.register(channel::shutdownNow);
      idle.add(new Stubs(channel));
    }
    return () -> {
      Stubs stubs = idle.remove();
      return stubs.suggest(queries.next()).thenRun(() -> idle.add(stubs));
    };
  }

  private static Comparison<HttpSide> row(String id, String work, HttpSide http, HttpSide grpc) {
    return new Comparison<>(id, work, Unit.PER_SECOND, http, grpc, atLeastTimes(0.7));
  }
}
