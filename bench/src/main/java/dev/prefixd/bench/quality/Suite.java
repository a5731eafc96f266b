package dev.prefixd.bench.quality;

import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows of the quality benchmark for one source of queries. */
interface Suite {
  List<Comparison<Side>> table();

  Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException;
}
