package dev.prefixd.bench.soak;

/** One kind of client. A thread of its own repeats its step until the soak ends. */
interface Client extends AutoCloseable {
  /** Whatever this throws is a fault of the run. */
  void step() throws Exception;

  @Override
  default void close() {}
}
