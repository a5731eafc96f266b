package dev.prefixd.bench.engine;

import static dev.prefixd.bench.engine.EngineSide.BUILD;
import static dev.prefixd.bench.engine.EngineSide.BUILD_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.BUILD_TENTH;
import static dev.prefixd.bench.engine.EngineSide.FIRST;
import static dev.prefixd.bench.engine.EngineSide.FIRST_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.FIRST_TREE;
import static dev.prefixd.bench.engine.EngineSide.GET;
import static dev.prefixd.bench.engine.EngineSide.GET_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.GET_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.INFIX;
import static dev.prefixd.bench.engine.EngineSide.INFIX_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.NO_TAG;
import static dev.prefixd.bench.engine.EngineSide.ONE_EDIT;
import static dev.prefixd.bench.engine.EngineSide.ONE_EDIT_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.PUTS;
import static dev.prefixd.bench.engine.EngineSide.PUTS_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.RARE_TAG;
import static dev.prefixd.bench.engine.EngineSide.SIZE;
import static dev.prefixd.bench.engine.EngineSide.SIZE_FOLDED;
import static dev.prefixd.bench.engine.EngineSide.SIZE_INFIX;
import static dev.prefixd.bench.engine.EngineSide.SIZE_INFIX_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.SIZE_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.SIZE_TENTH;
import static dev.prefixd.bench.engine.EngineSide.TOP;
import static dev.prefixd.bench.engine.EngineSide.TOP_DELTA;
import static dev.prefixd.bench.engine.EngineSide.TOP_FOLDED;
import static dev.prefixd.bench.engine.EngineSide.TOP_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.TOP_TENTH;
import static dev.prefixd.bench.engine.EngineSide.TWO_EDITS;
import static dev.prefixd.bench.engine.EngineSide.TWO_EDITS_LUCENE;
import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.report.Target.withinTimes;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.engine.EngineSide.Heat;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.server.model.IndexOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The engine's rows and targets. */
@Command(
    name = "engine",
    description = "The index in one process, beside Lucene, a skip list and concurrent-trees.")
public final class EngineCommand extends BenchCommand<EngineSide> {
  @Parameters(
      paramLabel = "CORPUS",
      description = "cities, english, polish, or a file of term<TAB>weight lines.")
  String source = "";

  @Override
  protected List<Comparison<EngineSide>> table() {
    List<Comparison<EngineSide>> rows = new ArrayList<>();
    rows.add(time("top10", "top 10, compacted", TOP, TOP_LUCENE, atLeastTimes(10)));
    rows.add(time("folded", "top 10, folded index", TOP_FOLDED, TOP, withinTimes(1.3)));
    rows.add(
        time("delta", "top 10, delta at its threshold", TOP_DELTA, TOP_LUCENE, atLeastTimes(5)));
    rows.add(time("edits1", "top 10, 1 edit", ONE_EDIT, ONE_EDIT_LUCENE, atLeastTimes(10)));
    rows.add(time("edits2", "top 10, 2 edits", TWO_EDITS, TWO_EDITS_LUCENE, atLeastTimes(10)));
    if (mayHoldPhrases()) {
      rows.add(time("infix", "top 10, word infix", INFIX, INFIX_LUCENE, atLeastTimes(5)));
    }
    rows.add(time("rare-tag", "top 10, tag on 1 in 10,000", RARE_TAG, NO_TAG, withinTimes(5)));
    rows.add(time("get", "get", GET, GET_SKIP_LIST, atLeastTimes(2)));
    rows.add(time("get", "get", GET, GET_LUCENE, Target.NONE));
    rows.add(time("first100", "first 100 in order", FIRST, FIRST_SKIP_LIST, atLeastTimes(1)));
    rows.add(time("first100", "first 100 in order", FIRST, FIRST_TREE, atLeastTimes(3)));
    rows.add(time("build", "bulk build, per entry", BUILD, BUILD_LUCENE, atLeastTimes(2)));
    rows.add(time("puts", "single put, with compaction", PUTS, PUTS_SKIP_LIST, atLeastTimes(1)));
    rows.add(size("bytes", "bytes per entry", SIZE, SIZE_LUCENE, sizeTarget()));
    rows.add(
        new Comparison<>(
            "bytes", "bytes per entry, folded", Unit.BYTES, SIZE_FOLDED, null, Target.NONE));
    if (mayHoldPhrases()) {
      rows.add(
          size("bytes", "bytes per entry, word infix", SIZE_INFIX, SIZE_INFIX_LUCENE, Target.NONE));
    }
    rows.add(time("growth-top10", "growth: top 10", TOP, TOP_TENTH, withinTimes(2)));
    rows.add(
        time("growth-build", "growth: build, per entry", BUILD, BUILD_TENTH, withinTimes(1.3)));
    rows.add(size("growth-bytes", "growth: bytes per entry", SIZE, SIZE_TENTH, withinTimes(1.3)));
    return rows;
  }

  /** The two dictionaries hold single words. */
  private boolean mayHoldPhrases() {
    return !source.equals(Corpora.ENGLISH) && !source.equals(Corpora.POLISH);
  }

  private Target sizeTarget() {
    return switch (source) {
      case Corpora.ENGLISH -> Target.atMost(8);
      case Corpora.POLISH -> Target.atMost(7);
      default -> Target.NONE;
    };
  }

  @Override
  protected Map<EngineSide, Double> measure(Set<EngineSide> sides, Run run) throws IOException {
    Corpus corpus = run.corpus(source);
    if (!LuceneSuggesters.holdsWeightsOf(corpus)) {
      run.note(
          "Lucene holds only whole weights from 0 to 2^31 - 1, so it got each weight's rank, which"
              + " orders entries alike. So did prefixd in the rows with edits and infix.");
    }
    Forks forks = new Forks(corpus, run);
    Map<EngineSide, Double> figures = new EnumMap<>(EngineSide.class);
    for (Heat heat : Heat.values()) {
      List<EngineSide> rivals = sides.stream().filter(side -> side.heat == heat).toList();
      if (rivals.isEmpty()) {
        continue;
      }
      run.progress(heat.name().toLowerCase(Locale.ROOT).replace('_', ' '));
      if (heat == Heat.SIZES) {
        for (EngineSide side : rivals) {
          figures.put(side, bytesPerEntry(side, corpus));
        }
      } else {
        figures.putAll(forks.time(heat, rivals));
      }
    }
    return figures;
  }

  private static double bytesPerEntry(EngineSide side, Corpus corpus) throws IOException {
    return switch (side) {
      case SIZE_LUCENE ->
          LuceneSuggesters.completion(corpus).ramBytesUsed() / (double) corpus.size();
      case SIZE_FOLDED -> bytesPerEntry(corpus, IndexOptions.DEFAULT);
      case SIZE_INFIX -> bytesPerEntry(corpus, Engine.EXACT_WORDS);
      case SIZE_INFIX_LUCENE -> LuceneInfix.bytes(corpus) / (double) corpus.size();
      case SIZE_TENTH -> bytesPerEntry(corpus.tenth(), Engine.EXACT);
      default -> bytesPerEntry(corpus, Engine.EXACT);
    };
  }

  private static double bytesPerEntry(Corpus corpus, IndexOptions options) throws IOException {
    try (Engine engine = Engine.loaded(corpus, options)) {
      return engine.stats().bytes() / (double) corpus.size();
    }
  }

  private static Comparison<EngineSide> time(
      String id, String work, EngineSide ours, EngineSide other, Target target) {
    return new Comparison<>(id, work, Unit.MICROS, ours, other, target);
  }

  private static Comparison<EngineSide> size(
      String id, String work, EngineSide ours, EngineSide other, Target target) {
    return new Comparison<>(id, work, Unit.BYTES, ours, other, target);
  }
}
