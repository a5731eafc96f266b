package dev.prefixd.bench.timing;

import dev.prefixd.bench.harness.Side;
import java.io.IOException;
import java.io.Serializable;

/** A side whose figure is microseconds. It is serialized to reach the JVM that times it. */
public interface TimedSide extends Side, Serializable {
  Group group();

  /** Builds what the side needs, and throws if its answers are wrong. */
  Workload prepare(Fork fork) throws IOException;
}
