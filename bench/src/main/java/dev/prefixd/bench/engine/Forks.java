package dev.prefixd.bench.engine;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Throwables;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.engine.EngineSide.Heat;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Has JMH time each heat in a JVM of its own. */
final class Forks {
  private static final long MIN_HEAP_MEGABYTES = 2048;

  /** Room for the corpus, a skip list and a radix tree, with as much again to spare. */
  private static final long HEAP_BYTES_PER_ENTRY = 1000;

  /** From here on one pass over the corpus takes long enough to average out the noise itself. */
  private static final int LARGE_CORPUS = 2_000_000;

  private final Corpus corpus;
  private final Run run;
  private final Path log;

  Forks(Corpus corpus, Run run) throws IOException {
    this.corpus = corpus;
    this.run = run;
    this.log = run.scratch().resolve("jmh.log");
    corpus.writeTsv(run.scratch().resolve(Stage.CORPUS_FILE));
    Files.createFile(run.scratch().resolve(Stage.NOTES_FILE));
  }

  /** Returns microseconds per query, or per entry. */
  Map<EngineSide, Double> time(Heat heat, List<EngineSide> sides) throws IOException {
    List<Double> scores =
        fork(options(heat, sides)).getBenchmarkResults().stream()
            .flatMap(fork -> fork.getIterationResults().stream())
            .map(iteration -> iteration.getPrimaryResult().getScore())
            .map(micros -> heat.isBulk() ? micros / corpus.size() : micros)
            .toList();
    Files.readAllLines(run.scratch().resolve(Stage.NOTES_FILE)).forEach(run::note);
    return Schedule.medians(sides, scores);
  }

  private Schedule schedule(Heat heat) {
    if (heat.isBulk()) {
      return run.schedule(2, corpus.size() < LARGE_CORPUS ? 3 : 1, Duration.ZERO);
    }
    // Lucene answers a few hundred queries with typos a second, so it needs longer turns.
    return run.schedule(3, 5, Duration.ofMillis(heat == Heat.TYPOS ? 600 : 400));
  }

  private Options options(Heat heat, List<EngineSide> sides) {
    Schedule schedule = schedule(heat);
    TimeValue turn = TimeValue.milliseconds(schedule.length().toMillis());
    return new OptionsBuilder()
        .include(Turns.class.getName())
        .param("sides", sides.stream().map(EngineSide::name).collect(joining(",")))
        .param("folder", run.scratch().folder().toString())
        .param("settle", String.valueOf(!run.isQuick()))
        .mode(heat.isBulk() ? Mode.SingleShotTime : Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .warmupIterations(schedule.warmUps() * sides.size())
        .warmupTime(turn)
        .measurementIterations(schedule.rounds() * sides.size())
        .measurementTime(turn)
        .timeout(TimeValue.hours(1))
        .forks(1)
        .jvmArgs(jvmArgs())
        .shouldFailOnError(true)
        .output(log.toString())
        .build();
  }

  private String[] jvmArgs() {
    long heap = Math.max(MIN_HEAP_MEGABYTES, (corpus.size() * HEAP_BYTES_PER_ENTRY) >> 20);
    List<String> args = new ArrayList<>(List.of("-Xmx" + heap + "m"));
    if (!run.isQuick()) {
      // Otherwise whichever side runs first pays for the first touch of each page.
      args.addAll(List.of("-Xms" + heap + "m", "-XX:+AlwaysPreTouch"));
    }
    args.addAll(run.jvmArgs());
    return args.toArray(String[]::new);
  }

  private RunResult fork(Options options) throws IOException {
    try {
      return new Runner(options).runSingle();
    } catch (RunnerException e) {
      for (Throwable failure : Throwables.getRootCause(e).getSuppressed()) {
        if (failure instanceof BenchException explained) {
          throw explained;
        }
      }
      String output = Files.exists(log) ? Files.readString(log) : "";
      throw new BenchException("JMH failed: " + e.getMessage() + "\n" + output, e);
    }
  }
}
