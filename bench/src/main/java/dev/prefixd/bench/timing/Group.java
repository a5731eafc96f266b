package dev.prefixd.bench.timing;

import java.io.Serializable;

/**
 * Sides that are compared with each other, and so take turns in one JVM.
 *
 * @param turnMillis the length of a turn; 0 if a turn is one pass over the whole corpus
 */
public record Group(String name, int turnMillis) implements Serializable {
  /** For operations that take microseconds. */
  public static Group fast(String name) {
    return new Group(name, 200);
  }

  /** For operations that take up to milliseconds, of which a short turn would hold too few. */
  public static Group slow(String name) {
    return new Group(name, 400);
  }

  /** For operations that take in the whole corpus. Their figure is the time per entry. */
  public static Group bulk(String name) {
    return new Group(name, 0);
  }

  boolean isBulk() {
    return turnMillis == 0;
  }
}
