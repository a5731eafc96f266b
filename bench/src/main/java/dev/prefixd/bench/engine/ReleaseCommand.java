package dev.prefixd.bench.engine;

import static dev.prefixd.bench.report.Target.withinTimes;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.CorpusCommand;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Forks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The timed rows that the last release's engine benchmark has too, each beside that release. */
@Command(name = "release", description = "The index in one process, beside the last release's.")
public final class ReleaseCommand extends CorpusCommand<Side> {
  private static final double A_TENTH_MORE = 1.1;

  @Override
  protected List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>();
    rows.add(row("top10", "top 10", EngineSide.TOP, A_TENTH_MORE));
    rows.add(row("folded", "top 10, folded index", EngineSide.TOP_FOLDED, A_TENTH_MORE));
    rows.add(row("edits1", "top 10, 1 edit", EngineSide.ONE_EDIT, A_TENTH_MORE));
    rows.add(row("edits2", "top 10, 2 edits", EngineSide.TWO_EDITS, A_TENTH_MORE));
    if (Corpora.mayHoldPhrases(source)) {
      rows.add(row("infix", "top 10, word infix", EngineSide.INFIX, A_TENTH_MORE));
    }
    rows.add(row("rare-tag", "a tag on 1 in 10,000", EngineSide.RARE_TAG, A_TENTH_MORE));
    rows.add(row("get", "get", EngineSide.GET, A_TENTH_MORE));
    rows.add(row("first100", "first 100 in order", EngineSide.FIRST, A_TENTH_MORE));
    rows.add(row("build", "bulk build, per entry", EngineSide.BUILD, A_TENTH_MORE));
    rows.add(row("puts", "single put, with compaction", EngineSide.PUTS, A_TENTH_MORE));
    return rows;
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    ReleasedSide.build(run);
    return new Forks(run.corpus(source), run).time(sides);
  }

  private static Comparison<Side> row(String id, String work, EngineSide ours, double bound) {
    return new Comparison<>(
        id, work, Unit.MICROS, ours, new ReleasedSide(ours), withinTimes(bound));
  }
}
