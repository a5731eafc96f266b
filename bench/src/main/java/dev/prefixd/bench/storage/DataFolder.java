package dev.prefixd.bench.storage;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/** The folder of a server that has stopped. */
record DataFolder(Path path, long entries, Run run) {

  double bytesPerEntry() throws IOException {
    return (double) Folders.bytes(path) / entries;
  }

  /** Returns seconds. The warm-up round creates the empty folder. */
  Map<StorageSide, Double> startBesideEmpty() throws IOException {
    DataFolder empty = new DataFolder(run.scratch().resolve("empty"), 0, run);
    Map<StorageSide, Schedule.Turn> turns = new EnumMap<>(StorageSide.class);
    turns.put(StorageSide.START_POLISH, untimed -> secondsToFirstAnswer());
    turns.put(StorageSide.START_EMPTY, untimed -> empty.secondsToFirstAnswer());
    return run.schedule(1, 3, Duration.ZERO).run(turns);
  }

  private double secondsToFirstAnswer() throws IOException {
    long start = System.nanoTime();
    try (ServerProcess server = run.serve("--data", path.toString())) {
      long count =
          PrefixSearchServiceGrpc.newBlockingStub(server.channel())
              .count(CountRequest.getDefaultInstance())
              .getCount();
      double seconds = Schedule.secondsSince(start);
      Agreement.same("the restarted prefixd", "number of entries", entries, count);
      return seconds;
    }
  }
}
