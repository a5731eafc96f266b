package dev.prefixd.bench.scale;

import dev.prefixd.bench.cluster.Nodes;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The waits of {@link BulkCommand}, with three nodes that share this machine. */
@Command(
    name = "bulk-cluster",
    description = "How long single writes wait for bulk work on three nodes.")
public final class ClusterBulkCommand extends BenchCommand<BulkSide> {
  @Override
  protected List<Comparison<BulkSide>> table() {
    return BulkCommand.WAITS;
  }

  @Override
  protected Map<BulkSide, Double> measure(Set<BulkSide> sides, Run run) throws IOException {
    try (Nodes nodes = new Nodes(run)) {
      nodes.awaitServing();
      return BulkCommand.measureAt(nodes.addresses(), sides, run);
    }
  }
}
