package dev.prefixd.bench.quality;

import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Chooses the rows that a source of queries has. */
@Command(
    name = "quality",
    description = "Whether people find what they type, beside Meilisearch and OpenSearch.")
public final class QualityCommand extends BenchCommand<Side> {
  @Parameters(
      paramLabel = "SOURCE",
      description = "A folder of real queries, or cities, whose names it types.")
  String source = "";

  private Suite suite() {
    return source.equals("cities") ? new Places() : new RealQueries(Path.of(source));
  }

  @Override
  protected List<Comparison<Side>> table() {
    return suite().table();
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    return suite().measure(sides, run);
  }
}
