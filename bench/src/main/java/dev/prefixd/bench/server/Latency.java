package dev.prefixd.bench.server;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.BackgroundLoad;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.OpenLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.load.Writes;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The p99 of suggestions at a fixed rate, alone and beside writes and a compaction. */
final class Latency {
  private static final int READS_PER_SECOND = 5000;
  private static final int WRITES_PER_SECOND = 2000;

  private Latency() {}

  /** Returns microseconds. */
  static Map<ServerSide, Double> measure(Corpus corpus, ServerProcess server, Run run)
      throws IOException {
    try (PrefixClient readers = Clients.connect(server.address());
        PrefixClient writers = Clients.connect(server.address())) {
      // A slow answer is to be recorded, not given up on.
      Index reader = readers.defaultIndex().withTimeout(Clients.PATIENCE);
      Index writer = writers.defaultIndex().withTimeout(Clients.PATIENCE);
      String[] prefixes = Queries.prefixes(corpus);
      Clients.checkSuggestions(reader, corpus, prefixes);
      Rotation queries = new Rotation(prefixes);
      Writes writes = new Writes(corpus);
      Call read = () -> reader.suggestAsync(queries.next());
      Call write = () -> writes.putNext(writer);

      Schedule schedule = run.schedule(1, 3, Duration.ofSeconds(3));
      // A compiler at work in the quiet turns would flatter the ratio.
      for (int i = 0; i < 2; i++) {
        ClosedLoop.perSecond(Clients.MANY, write, schedule.length().dividedBy(2));
        ClosedLoop.perSecond(Clients.MANY, read, schedule.length().dividedBy(2));
        writer.compact();
      }
      Map<ServerSide, Schedule.Turn> turns = new EnumMap<>(ServerSide.class);
      Schedule.Turn reading = length -> OpenLoop.p99(run.rate(READS_PER_SECOND), read, length);
      turns.put(ServerSide.P99_QUIET, reading);
      turns.put(
          ServerSide.P99_WRITING,
          length -> {
            try (BackgroundLoad writing = new BackgroundLoad(run.rate(WRITES_PER_SECOND), write)) {
              CompletableFuture<?> compaction = writer.compactAsync();
              double p99 = reading.take(length);
              compaction.join();
              return p99;
            }
          });
      return schedule.run(turns);
    }
  }
}
