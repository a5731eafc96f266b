package dev.prefixd.bench.scale;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.ManyPhrases;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.scale.ScaleSide.Figure;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The rows and targets of a very large index. */
@Command(
    name = "scale",
    description = "A very large index with a 1 GB heap, beside one of a million.")
public final class ScaleCommand extends BenchCommand<ScaleSide> {
  private static final int SMALL = 1_000_000;
  private static final int QUICK_SMALL = 2000;

  /**
   * What differs with the kind of index.
   *
   * @param batch the keystrokes of one turn, enough for a clock that counts in steps of 10 ms
   * @param rate keystrokes a second for a p99, which leaves the server idle most of the time
   */
  private record Plan(int entries, int batch, int rate) {}

  private static final Plan RELEVANCE = new Plan(10_000_000, 400, 20);
  private static final Plan FOLDED = new Plan(100_000_000, 10_000, 5000);

  @Parameters(
      paramLabel = "KIND",
      arity = "0..1",
      description = "relevance, of whole records, which is the default; or folded, of bare terms.")
  String kind = "relevance";

  @Option(
      names = "--entries",
      paramLabel = "N",
      description = "Default: 10,000,000 records, or 100,000,000 bare terms.")
  @Nullable Integer entries;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long each p99 is timed. Default: 20.")
  int seconds = 20;

  @Override
  protected List<Comparison<ScaleSide>> table() {
    return List.of(
        row(
            "keystroke/cpu",
            "server CPU for a keystroke",
            Unit.MICROS,
            Figure.CPU,
            Target.withinTimes(4)),
        row(
            "keystroke/writes",
            "time of a keystroke under writes",
            Unit.MICROS,
            Figure.TIME_UNDER_WRITES,
            Target.withinTimes(4)),
        p99("p99/writes", "p99 under writes", Figure.P99_UNDER_WRITES, Target.withinTimes(3)),
        p99("p99/compact", "p99 under writes and a Compact", Figure.P99_UNDER_COMPACT, Target.NONE),
        new Comparison<>(
            "compact",
            "that Compact",
            Unit.SECONDS,
            new ScaleSide(Figure.COMPACT, true),
            null,
            Target.NONE),
        row("load", "load", Unit.SECONDS, Figure.LOAD, Target.NONE),
        row("bytes", "folder per entry", Unit.BYTES, Figure.BYTES, Target.NONE),
        row("start", "start", Unit.SECONDS, Figure.START, Target.NONE),
        row(
            "memory/own",
            "resident: the heap and the JVM",
            Unit.MEGABYTES,
            Figure.OWN_MEMORY,
            Target.NONE),
        row(
            "memory/mapped",
            "resident: pages of mapped files",
            Unit.MEGABYTES,
            Figure.MAPPED_MEMORY,
            Target.NONE));
  }

  private static Comparison<ScaleSide> row(
      String id, String work, Unit unit, Figure figure, Target target) {
    return new Comparison<>(
        id, work, unit, new ScaleSide(figure, true), new ScaleSide(figure, false), target);
  }

  private static Comparison<ScaleSide> p99(String id, String work, Figure figure, Target target) {
    return new Comparison<>(
        id,
        work,
        Unit.MICROS,
        new ScaleSide(figure, true),
        new ScaleSide(Figure.QUIET_P99, true),
        target);
  }

  @Override
  protected Map<ScaleSide, Double> measure(Set<ScaleSide> sides, Run run) throws IOException {
    Plan plan =
        switch (kind) {
          case "relevance" -> RELEVANCE;
          case "folded" -> FOLDED;
          default -> throw new BenchException(kind + " is neither relevance nor folded");
        };
    int size = entries != null ? entries : run.isQuick() ? 10 * QUICK_SMALL : plan.entries();
    if (size < 1 || seconds < 1) {
      throw new BenchException("--entries and --seconds must be at least 1");
    }
    boolean folded = plan.equals(FOLDED);
    run.noteFigures(
        "%s: %,d.",
        folded ? "Bare terms in a folded index" : "Whole records in a relevance index", size);
    run.noteFigures("Keystrokes a second for the p99s: %,d.", plan.rate());
    int batch = run.rate(plan.batch());
    try (ScaledServer small =
            new ScaledServer(dataset(folded, run.isQuick() ? QUICK_SMALL : SMALL), false, run);
        ScaledServer large = new ScaledServer(dataset(folded, size), true, run)) {
      small.warmUp();
      large.warmUp();
      run.progress("keystrokes");
      Map<ScaleSide, Schedule.Turn> turns = new LinkedHashMap<>();
      for (ScaledServer server : List.of(small, large)) {
        turns.put(server.side(Figure.CPU), untimed -> server.cpuMicros(batch));
        turns.put(
            server.side(Figure.TIME_UNDER_WRITES), untimed -> server.microsUnderWrites(batch));
      }
      Map<ScaleSide, Double> figures = new HashMap<>(run.schedule(0, 3, Duration.ZERO).run(turns));
      figures.putAll(small.finish());
      Duration length = run.schedule(0, 1, Duration.ofSeconds(seconds)).length();
      large.timeP99(run.rate(plan.rate()), length);
      if (sides.contains(large.side(Figure.COMPACT))
          || sides.contains(large.side(Figure.P99_UNDER_COMPACT))) {
        large.timeCompact(run.rate(plan.rate()), length.dividedBy(3));
      }
      figures.putAll(large.finish());
      return figures;
    }
  }

  private static Dataset dataset(boolean folded, int size) throws IOException {
    return folded
        ? new Dataset.BareTerms(WordPairs.of(size))
        : new Dataset.WholeRecords(new ManyPhrases(Corpora.load(Corpora.PHRASES), size));
  }
}
