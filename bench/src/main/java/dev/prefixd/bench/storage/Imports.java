package dev.prefixd.bench.storage;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.Redis;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Imports a corpus into fresh servers, from the start of the importing command to its end. */
final class Imports {
  private final Corpus corpus;
  private final Run run;
  private final Path file;
  private @Nullable DataFolder latest;

  Imports(Corpus corpus, Run run) throws IOException {
    this.corpus = corpus;
    this.run = run;
    file = run.scratch().resolve(corpus.name() + ".tsv");
    corpus.writeTsv(file);
    // Its first call may build or copy the jar.
    launcher("--version");
  }

  /** Returns seconds. Redis gets its input ready-made in its wire format, and stores nothing. */
  Map<StorageSide, Double> race() throws IOException {
    Path requests =
        Redis.writeRequests(
            run.scratch().resolve(corpus.name() + ".resp"),
            corpus.size(),
            i -> Redis.Request.addSuggestion(corpus.term(i), corpus.weight(i)));
    // Else the kernel would write these out during the first turn, and hold up its fsyncs.
    for (Path input : List.of(file, requests)) {
      try (FileChannel written = FileChannel.open(input, StandardOpenOption.WRITE)) {
        written.force(true);
      }
    }
    Map<StorageSide, Schedule.Turn> turns = new EnumMap<>(StorageSide.class);
    turns.put(StorageSide.IMPORT, untimed -> intoPrefixd());
    turns.put(StorageSide.IMPORT_REDIS, untimed -> intoRedis(requests));
    // No warm-up: every turn starts its processes afresh.
    return run.schedule(0, 3, Duration.ZERO).run(turns);
  }

  /** A folder that holds the corpus, after Compact and a clean stop. */
  DataFolder folder() throws IOException {
    if (latest == null) {
      intoPrefixd();
    }
    return Objects.requireNonNull(latest);
  }

  private double intoPrefixd() throws IOException {
    Path folder = Files.createTempDirectory(run.scratch().folder(), "data");
    try (ServerProcess server = run.serve("--data", folder.toString())) {
      long start = System.nanoTime();
      launcher("import", "--server", server.address(), file.toString());
      double seconds = Schedule.secondsSince(start);
      try (PrefixClient client = Clients.connect(server.address())) {
        Index index = client.defaultIndex();
        Clients.checkCount(index, corpus.size());
        if (latest == null) {
          Clients.checkSuggestions(index, corpus, Queries.prefixes(corpus));
        }
        index.withTimeout(Clients.PATIENCE).compact();
      }
      latest = new DataFolder(folder, corpus.size(), run);
      return seconds;
    }
  }

  /** Runs a command through {@code ./prefixd}, so with the JVM flags that users get. */
  private void launcher(String... args) {
    ProcessBuilder command = new ProcessBuilder(Folders.root().resolve("prefixd").toString());
    command.command().addAll(List.of(args));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("JAVA_OPTS", String.join(" ", run.jvmArgs()));
    Child.run("prefixd " + args[0], command, run.scratch().resolve("launcher.log"));
  }

  private double intoRedis(Path requests) throws IOException {
    try (Redis redis = Redis.inMemory(run.scratch())) {
      long start = System.nanoTime();
      redis.pipe(requests);
      double seconds = Schedule.secondsSince(start);
      Agreement.same(
          "Redis",
          "number of entries",
          (long) corpus.size(),
          redis.number(Redis.Request.countSuggestions()));
      return seconds;
    }
  }
}
