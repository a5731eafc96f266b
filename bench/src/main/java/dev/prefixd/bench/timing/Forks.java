package dev.prefixd.bench.timing;

import com.google.common.base.Throwables;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Has JMH time each group of sides in a JVM of its own. */
public final class Forks {
  private static final long MIN_HEAP_MEGABYTES = 2048;

  /** Room for the corpus and a skip list of it, with as much again to spare. */
  private static final long HEAP_BYTES_PER_ENTRY = 600;

  /** From here on one pass over the corpus takes long enough to average out the noise itself. */
  private static final int LARGE_CORPUS = 2_000_000;

  private final Corpus corpus;
  private final Run run;
  private final List<String> flags;
  private final Path log;

  /** Each JVM gets the flags, besides those of the run. */
  public Forks(Corpus corpus, Run run, String... flags) throws IOException {
    this.flags = List.of(flags);
    this.corpus = corpus;
    this.run = run;
    this.log = run.scratch().resolve("jmh.log");
    corpus.writeTsv(run.scratch().resolve(Fork.CORPUS_FILE));
    Files.createFile(run.scratch().resolve(Fork.NOTES_FILE));
  }

  /**
   * Returns the microseconds of each side that is a {@link TimedSide}, in a map that may be added
   * to.
   */
  public Map<Side, Double> time(Collection<? extends Side> all) throws IOException {
    List<TimedSide> sides =
        all.stream().filter(TimedSide.class::isInstance).map(TimedSide.class::cast).toList();
    Map<Side, Double> figures = new HashMap<>();
    for (Group group : sides.stream().map(TimedSide::group).distinct().toList()) {
      run.progress(group.name());
      int entriesPerOperation = group.isBulk() ? corpus.size() : 1;
      List<TimedSide> members = sides.stream().filter(side -> side.group().equals(group)).toList();
      time(group, members)
          .forEach(
              (side, micros) -> {
                double figure = micros / entriesPerOperation;
                figures.put(side, figure);
                // A run that is cut short has then not been in vain.
                run.progress(String.format(Locale.ROOT, "  %s: %.3f us", side, figure));
              });
    }
    Files.readAllLines(run.scratch().resolve(Fork.NOTES_FILE)).forEach(run::note);
    return figures;
  }

  private Map<TimedSide, Double> time(Group group, List<TimedSide> sides) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(Files.newOutputStream(run.scratch().resolve(Fork.SIDES_FILE)))) {
      out.writeObject(sides.toArray(TimedSide[]::new));
    }
    List<Double> scores =
        fork(options(group, sides.size())).getBenchmarkResults().stream()
            .flatMap(fork -> fork.getIterationResults().stream())
            .map(iteration -> iteration.getPrimaryResult().getScore())
            .toList();
    return Schedule.medians(sides, scores);
  }

  private Schedule schedule(Group group) {
    int rounds = !group.isBulk() ? 5 : corpus.size() < LARGE_CORPUS ? 3 : 1;
    return run.schedule(1, rounds, Duration.ofMillis(group.turnMillis()));
  }

  private Options options(Group group, int sides) {
    Schedule schedule = schedule(group);
    TimeValue turn = TimeValue.milliseconds(schedule.length().toMillis());
    return new OptionsBuilder()
        .include(Turns.class.getName())
        .param("folder", run.scratch().folder().toString())
        .param("quick", String.valueOf(run.isQuick()))
        .mode(group.isBulk() ? Mode.SingleShotTime : Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .warmupIterations(schedule.warmUps() * sides)
        .warmupTime(turn)
        .measurementIterations(schedule.rounds() * sides)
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
    args.addAll(flags);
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
