package dev.prefixd.bench.scale;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** One figure of the large index, or of the index of a million entries beside it. */
record ScaleSide(Figure figure, boolean large) implements Side {
  enum Figure {
    LOAD,
    BYTES,
    START,
    TOP_TEN,
    P99,
    WRITTEN,
    COMPACT,
    WRITTEN_WITH_COMPACT;

    boolean needsClicks() {
      return this == P99 || this == WRITTEN || this == COMPACT || this == WRITTEN_WITH_COMPACT;
    }
  }

  @Override
  public Contender contender() {
    return large ? PREFIXD : reference("a million entries");
  }
}
