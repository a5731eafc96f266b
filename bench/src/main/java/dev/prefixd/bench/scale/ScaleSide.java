package dev.prefixd.bench.scale;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** One figure of the large index, or of the index of a million entries beside it. */
record ScaleSide(Figure figure, boolean large) implements Side {
  enum Figure {
    LOAD,
    BYTES,
    START,
    OWN_MEMORY,
    MAPPED_MEMORY,
    CPU,
    TIME_UNDER_WRITES,
    QUIET_P99,
    P99_UNDER_WRITES,
    P99_UNDER_COMPACT,
    COMPACT
  }

  @Override
  public Contender contender() {
    return Contender.reference(large ? "no writes" : "a million entries");
  }
}
