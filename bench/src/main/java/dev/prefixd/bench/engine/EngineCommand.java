package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Forks;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The rows and targets of an exact index of bare words. */
@Command(
    name = "engine",
    description = "A word list in one process, beside Lucene, SymSpell and a skip list.")
public final class EngineCommand extends BenchCommand<Side> {
  private enum Size implements Side {
    OURS,
    WFST;

    @Override
    public Contender contender() {
      return EngineSide.TOP_WFST.contender();
    }
  }

  @Parameters(
      paramLabel = "CORPUS",
      arity = "0..1",
      description = "A file of term<TAB>weight lines. Default: English words.")
  String source = Corpora.ENGLISH;

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        bare("top10", "top 10", EngineSide.TOP, EngineSide.TOP_WFST, Target.atLeastTimes(5)),
        bare(
            "clicks",
            "top 10 after Zipf clicks",
            EngineSide.TOP_CLICKED,
            EngineSide.TOP_WFST,
            Target.atLeastTimes(5)),
        bare(
            "typo",
            "top 10, 1 edit",
            EngineSide.ONE_EDIT,
            EngineSide.ONE_EDIT_LUCENE,
            Target.atLeastTimes(5)),
        bare(
            "spelling",
            "best whole word, 2 edits",
            EngineSide.SPELLING,
            EngineSide.SPELLING_SYMSPELL,
            Target.NONE),
        bare("get", "get", EngineSide.GET, EngineSide.GET_SKIP_LIST, Target.atLeastTimes(2)),
        bare(
            "first100",
            "first 100 in order",
            EngineSide.FIRST,
            EngineSide.FIRST_SKIP_LIST,
            Target.NONE),
        bare(
            "puts",
            "single put, with compaction",
            EngineSide.PUTS,
            EngineSide.PUTS_SKIP_LIST,
            Target.NONE),
        new Comparison<>(
            "bytes", "bare words: bytes for each", Unit.BYTES, Size.OURS, Size.WFST, Target.NONE),
        filter("three", "three common tags, seldom all together", EngineSide.THREE_TAGS),
        filter("not", "not_tags on the heaviest 5%", EngineSide.NOT_THE_HEAVIEST));
  }

  private static Comparison<Side> bare(
      String id, String work, Side ours, Side other, Target target) {
    return new Comparison<>(id, "bare words: " + work, Unit.MICROS, ours, other, target);
  }

  private static Comparison<Side> filter(String id, String work, Side ours) {
    return new Comparison<>(
        "filter/" + id, work, Unit.MICROS, ours, EngineSide.NO_FILTER, Target.NONE);
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Corpus corpus = run.corpus(source);
    if (!LuceneSuggesters.holdsWeightsOf(corpus)) {
      run.note("Lucene holds only whole weights from 0 to 2^31 - 1, so it got each weight's rank.");
    }
    Map<Side, Double> figures = new Forks(corpus, run).time(sides);
    if (sides.contains(Size.OURS)) {
      try (Engine engine = Engine.loaded(corpus)) {
        figures.put(Size.OURS, (double) engine.stats().bytes() / corpus.size());
      }
      figures.put(
          Size.WFST, (double) LuceneSuggesters.completion(corpus).ramBytesUsed() / corpus.size());
    }
    return figures;
  }
}
