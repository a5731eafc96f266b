package dev.prefixd.bench.report;

/** What a row must reach. */
public record Target(Kind kind, double bound) {
  /** For a row that is only reported. */
  public static final Target NONE = new Target(Kind.NONE, 0);

  /** What the bound applies to. */
  public enum Kind {
    /** How many times as good our figure is as the other: a lower bound. */
    TIMES_AS_GOOD,
    /** How many times as bad it is: an upper bound. */
    TIMES_AS_BAD,
    /** Our figure itself: an upper bound. */
    FIGURE,
    /** Our figure itself: a lower bound. */
    LEAST_FIGURE,
    NONE
  }

  public static Target atLeastTimes(double bound) {
    return new Target(Kind.TIMES_AS_GOOD, bound);
  }

  public static Target withinTimes(double bound) {
    return new Target(Kind.TIMES_AS_BAD, bound);
  }

  public static Target atMost(double bound) {
    return new Target(Kind.FIGURE, bound);
  }

  public static Target atLeast(double bound) {
    return new Target(Kind.LEAST_FIGURE, bound);
  }
}
