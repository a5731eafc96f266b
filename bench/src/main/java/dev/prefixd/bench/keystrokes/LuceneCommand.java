package dev.prefixd.bench.keystrokes;

import com.google.common.collect.Maps;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.engine.Engine;
import dev.prefixd.bench.engine.EngineRecords;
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
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.lucene.util.Version;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The keystrokes of {@link KeystrokesCommand}, with no server or network around the index. */
@Command(
    name = "lucene",
    description = "The same keystrokes in one process, beside Lucene with BM25.")
public final class LuceneCommand extends BenchCommand<Side> {
  /** An operation is every timed keystroke, so that both sides are timed on the same ones. */
  private record Searcher(boolean ours, List<String> folders) implements TimedSide {
    @Override
    public Contender contender() {
      return Contender.peer("Lucene, BM25");
    }

    @Override
    public Group group() {
      return Group.bulk("keystrokes");
    }

    @Override
    public Workload prepare(Fork fork) throws IOException {
      Script script = fork.shared(Script.class, f -> Script.read(folders, f.isQuick()));
      Function<String, List<String>> ids =
          ours
              ? prefixd(script, fork)
              : fork.keep(new LuceneRecords(script.records(), fork.newFolder()))::ids;
      script.check(ours ? "prefixd" : "Lucene", ids);
      List<String> keystrokes = Script.keystrokes(script.timed());
      Workload pass = () -> keystrokes.stream().mapToInt(typed -> ids.apply(typed).size()).sum();
      return pass.withWarmUp(script.warmingUp(ids::apply));
    }

    @Override
    public String toString() {
      return (ours ? "prefixd" : "Lucene") + ", for all keystrokes of a query";
    }
  }

  @Parameters(paramLabel = "FOLDER", arity = "1..*", description = Script.FOLDERS_HELP)
  List<String> folders = new ArrayList<>();

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        new Comparison<>(
            "keystroke",
            "a keystroke in process, whole records",
            Unit.MICROS,
            new Searcher(true, folders),
            new Searcher(false, folders),
            Target.atLeastTimes(5)));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Script script = Script.read(folders, run.isQuick());
    script.describe(run);
    run.note("Lucene: version " + Version.LATEST + ". It finds no highlights, and prefixd does.");
    Corpus queries = Corpus.of("queries", Maps.toMap(script.timed(), query -> 0.0));
    Map<Side, Double> figures = new Forks(queries, run).time(sides);
    int keystrokes = Script.keystrokes(script.timed()).size();
    figures.replaceAll((side, microsPerQuery) -> microsPerQuery * queries.size() / keystrokes);
    return figures;
  }

  private static Function<String, List<String>> prefixd(Script script, Fork fork)
      throws IOException {
    Engine engine =
        fork.keep(
            Engine.loaded(
                script.records().size(),
                number -> EngineRecords.entry(script.records().get(number)),
                EngineRecords.options(Matching.RELEVANCE, Records.fieldNames(script.records()))));
    return typed ->
        engine
            .suggest(SuggestQuery.of(Match.prefix(typed), Agreement.TOP).in(Matching.RELEVANCE))
            .stream()
            .map(found -> found.entry().id())
            .toList();
  }
}
