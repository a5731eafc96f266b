package dev.prefixd.bench.load;

import java.util.concurrent.atomic.AtomicLong;

/** Hands out queries one by one, over and over, to any thread. */
public final class Rotation {
  private final String[] queries;
  private final AtomicLong handedOut = new AtomicLong();

  public Rotation(String[] queries) {
    this.queries = queries;
  }

  public String next() {
    return queries[(int) (handedOut.getAndIncrement() % queries.length)];
  }
}
