package dev.prefixd.bench.timing;

import java.io.IOException;

/** What one side does while it is timed. */
@FunctionalInterface
public interface Workload {
  /** Performs one operation and returns its result, which keeps the JIT from dropping the work. */
  Object run() throws IOException;

  /** What to run while warming up. */
  default Workload forWarmUp() {
    return this;
  }

  /** The same work, with other work for warming up. */
  default Workload withWarmUp(Workload warmUp) {
    Workload timed = this;
    return new Workload() {
      @Override
      public Object run() throws IOException {
        return timed.run();
      }

      @Override
      public Workload forWarmUp() {
        return warmUp;
      }
    };
  }

  /** Asks the queries one by one, over and over. */
  static <Q> Workload rotating(Q[] queries, Query<Q> query) {
    return new Workload() {
      private int next;

      @Override
      public Object run() throws IOException {
        if (next == queries.length) {
          next = 0;
        }
        return query.ask(queries[next++]);
      }
    };
  }

  /** Answers in the side's own result objects. */
  @FunctionalInterface
  interface Query<Q> {
    Object ask(Q query) throws IOException;
  }
}
