package dev.prefixd.bench.cluster;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the cluster benchmark measures. */
enum ClusterSide implements Side {
  FAILOVER(PREFIXD),
  WORST_FAILOVER(PREFIXD),
  WRITES_1(PREFIXD),
  WRITES_64(PREFIXD),
  BATCHED_WRITES(PREFIXD),
  SINGLE_WRITES_1(reference("one server")),
  SINGLE_WRITES_64(reference("one server")),
  ETCD_1(peer("etcd, three nodes")),
  ETCD_64(peer("etcd, three nodes")),
  READS_64(PREFIXD),
  SINGLE_READS_64(reference("one server"));

  private final Contender contender;

  ClusterSide(Contender contender) {
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }
}
