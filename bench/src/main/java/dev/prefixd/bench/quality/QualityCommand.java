package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.WordNet;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Chooses the rows that a source of queries has. */
@Command(
    name = "quality",
    description = "Whether people find what they type, beside OpenSearch and Meilisearch.")
public final class QualityCommand extends BenchCommand<Side> {
  @Parameters(
      paramLabel = "SOURCE",
      description = "cities or wordnet, whose names it types, or a folder of real queries.")
  String source = "";

  private List<Suite> suites() {
    return switch (source) {
      case Corpora.CITIES -> List.of(new TypedNames(source), new Places());
      case WordNet.NAME -> List.of(new TypedNames(source));
      default -> List.of(new RealQueries(Path.of(source)));
    };
  }

  @Override
  protected List<Comparison<Side>> table() {
    return suites().stream().flatMap(suite -> suite.table().stream()).toList();
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Map<Side, Double> figures = new HashMap<>();
    for (Suite suite : suites()) {
      figures.putAll(suite.measure(sides, run));
    }
    return figures;
  }
}
