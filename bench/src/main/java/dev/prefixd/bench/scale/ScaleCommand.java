package dev.prefixd.bench.scale;

import static dev.prefixd.bench.report.Target.withinTimes;

import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.scale.ScaleSide.Figure;
import dev.prefixd.client.Matching;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The rows and targets of a very large index. */
@Command(
    name = "scale",
    description =
        "An index of up to billions of entries with a 1 GB heap, beside one of a million.")
public final class ScaleCommand extends BenchCommand<ScaleSide> {
  private static final int SMALL = 1_000_000;
  private static final int FOLDED_ENTRIES = 100_000_000;
  private static final int WORD_ENTRIES = 10_000_000;
  private static final int QUICK_SMALL = 20_000;

  @Parameters(paramLabel = "MATCHING", description = "folded or words.")
  String kind = "";

  @Option(
      names = "--entries",
      paramLabel = "N",
      description = "Default: 100,000,000 if folded, else 10,000,000.")
  @Nullable Integer entries;

  @Override
  protected List<Comparison<ScaleSide>> table() {
    return List.of(
        row("load", "load", Unit.SECONDS, Figure.LOAD, Target.NONE),
        row("bytes", "folder per entry", Unit.BYTES, Figure.BYTES, Target.NONE),
        row("start", "start", Unit.SECONDS, Figure.START, Target.NONE),
        row("top10", "SDK suggest, 64 in flight", Unit.PER_SECOND, Figure.TOP_TEN, withinTimes(3)),
        row(
            "clicks/p99",
            "p99 at 5,000/s, with 2,000 clicks/s",
            Unit.MICROS,
            Figure.P99,
            Target.NONE),
        row("clicks/written", "written per click", Unit.BYTES, Figure.WRITTEN, Target.NONE),
        row(
            "clicks/compact",
            "Compact after the clicks",
            Unit.SECONDS,
            Figure.COMPACT,
            Target.NONE),
        row(
            "clicks/rewritten",
            "written per click, with that Compact",
            Unit.BYTES,
            Figure.WRITTEN_WITH_COMPACT,
            Target.NONE));
  }

  @Override
  protected Map<ScaleSide, Double> measure(Set<ScaleSide> sides, Run run) throws IOException {
    Matching matching =
        switch (kind) {
          case "folded" -> Matching.FOLDED;
          case "words" -> Matching.WORDS;
          default -> throw new BenchException(kind + " is neither folded nor words");
        };
    int usual =
        run.isQuick()
            ? 10 * QUICK_SMALL
            : matching == Matching.WORDS ? WORD_ENTRIES : FOLDED_ENTRIES;
    int size = entries == null ? usual : entries;
    if (size < 1) {
      throw new BenchException("--entries must be at least 1");
    }
    run.note(String.format(Locale.ROOT, "pairs: %,d entries.", size));
    Map<ScaleSide, Double> figures = new HashMap<>();
    try (ScaledServer small =
            new ScaledServer(
                "small", WordPairs.of(run.isQuick() ? QUICK_SMALL : SMALL), matching, run);
        ScaledServer large = new ScaledServer("large", WordPairs.of(size), matching, run)) {
      run.progress("top 10");
      Map<ScaleSide, Schedule.Turn> turns = new LinkedHashMap<>();
      turns.put(new ScaleSide(Figure.TOP_TEN, false), small.topTen());
      turns.put(new ScaleSide(Figure.TOP_TEN, true), large.topTen());
      figures.putAll(run.schedule(15, 5, Duration.ofMillis(500)).run(turns));
      if (sides.stream().anyMatch(side -> side.figure().needsClicks())) {
        run.progress("clicks");
        Duration length = run.schedule(0, 1, Duration.ofSeconds(10)).length();
        small.click(length);
        large.click(length);
      }
      small.figures().forEach((figure, value) -> figures.put(new ScaleSide(figure, false), value));
      large.figures().forEach((figure, value) -> figures.put(new ScaleSide(figure, true), value));
    }
    return figures;
  }

  private static Comparison<ScaleSide> row(
      String id, String work, Unit unit, Figure figure, Target target) {

    return new Comparison<>(
        id, work, unit, new ScaleSide(figure, true), new ScaleSide(figure, false), target);
  }
}
