package dev.prefixd.bench.scale;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the bulk benchmark measures. */
enum BulkSide implements Side {
  IDLE_SAME,
  IDLE_OTHER,
  MERGE_SAME,
  MERGE_OTHER,
  COMPACTION_SAME,
  COMPACTION_OTHER,
  DELETE_SAME,
  DELETE_OTHER,
  COMPACT,
  COPY;

  @Override
  public Contender contender() {
    return this == COPY ? reference("copying and syncing the base") : PREFIXD;
  }
}
