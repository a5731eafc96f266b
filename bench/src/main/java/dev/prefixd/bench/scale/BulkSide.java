package dev.prefixd.bench.scale;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the bulk benchmark measures. */
enum BulkSide implements Side {
  IDLE_SAME,
  IDLE_OTHER,
  IDLE_DISK,
  MERGE_SAME,
  MERGE_OTHER,
  MERGE_DISK,
  COMPACTION_SAME,
  COMPACTION_OTHER,
  COMPACTION_DISK,
  DELETE_SAME,
  DELETE_OTHER,
  DELETE_DISK,
  COMPACT,
  COPY,
  COMPACT_WORDS,
  COPY_WORDS;

  @Override
  public Contender contender() {
    return switch (this) {
      case COPY, COPY_WORDS -> reference("copying and syncing the base");
      case IDLE_DISK, MERGE_DISK, COMPACTION_DISK, DELETE_DISK -> reference("a bare fsync");
      default -> PREFIXD;
    };
  }
}
