package dev.prefixd.bench.quality;

import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Some rows of the quality benchmark, which share their data and their servers. */
interface Suite {
  List<Comparison<Side>> table();

  /** Returns the figures of those sides that are its own, and starts nothing if none is. */
  Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException;

  /** The sides of one type. */
  static <S> List<S> own(Set<Side> sides, Class<S> type) {
    return sides.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
