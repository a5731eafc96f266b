package dev.prefixd.bench.words;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Forks;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The rows and targets of a word index. */
@Command(
    name = "words",
    description = "A word index of a million whole records in one process, beside Lucene.")
public final class WordsCommand extends BenchCommand<Side> {
  /** The base is on the heap. */
  private static final String HEAP = "-Xmx4g";

  private record Searcher(boolean ours, WordsWork.Typed typed) implements TimedSide {
    @Override
    public Contender contender() {
      return Contender.peer("Lucene AnalyzingInfixSuggester");
    }

    @Override
    public Group group() {
      return Group.slow("words");
    }

    @Override
    public Workload prepare(Fork fork) throws IOException {
      WordsWork work = fork.shared(WordsWork.class, WordsWork::new);
      return ours ? work.ours(typed) : work.lucene(typed);
    }
  }

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        row("one", "one word", WordsWork.Typed.ONE_WORD, Target.NONE),
        row("two", "two words", WordsWork.Typed.TWO_WORDS, Target.atLeastTimes(3)),
        row("three", "three words", WordsWork.Typed.THREE_WORDS, Target.atLeastTimes(3)),
        row(
            "seldom",
            "two common words, seldom together",
            WordsWork.Typed.SELDOM_TOGETHER,
            Target.atLeastTimes(1)));
  }

  private static Comparison<Side> row(
      String id, String work, WordsWork.Typed typed, Target target) {
    return new Comparison<>(
        id,
        work + ", whole records",
        Unit.MICROS,
        new Searcher(true, typed),
        new Searcher(false, typed),
        target);
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    return new Forks(run.corpus(Corpora.PHRASES), run, HEAP).time(sides);
  }
}
