package dev.prefixd.bench.cluster;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the cluster benchmark measures. */
enum ClusterSide implements Side {
  FAILOVER,
  WORST_FAILOVER,
  WRITES_1,
  WRITES_64,
  BATCHED_WRITES,
  READS_64;

  @Override
  public Contender contender() {
    return Contender.PREFIXD;
  }
}
