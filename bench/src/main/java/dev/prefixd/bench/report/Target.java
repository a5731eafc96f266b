package dev.prefixd.bench.report;

/**
 * What a row must reach.
 *
 * @param alternative it is enough that one of the alternative targets of the same row id is met
 */
public record Target(Kind kind, double bound, boolean alternative) {
  /** For a row that is only reported. */
  public static final Target NONE = new Target(Kind.NONE, 0, false);

  static final double SHARE_TOLERANCE = 1;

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
    /** Our figure less the other: an upper bound. */
    EXCESS,
    /** A percentage: a lower bound, and it may trail the other by a point at most. */
    SHARE,
    NONE
  }

  public static Target atLeastTimes(double bound) {
    return new Target(Kind.TIMES_AS_GOOD, bound, false);
  }

  public static Target withinTimes(double bound) {
    return new Target(Kind.TIMES_AS_BAD, bound, false);
  }

  public static Target atMost(double bound) {
    return new Target(Kind.FIGURE, bound, false);
  }

  public static Target atLeast(double bound) {
    return new Target(Kind.LEAST_FIGURE, bound, false);
  }

  public static Target atMostMore(double bound) {
    return new Target(Kind.EXCESS, bound, false);
  }

  public static Target shareOfAtLeast(double percent) {
    return new Target(Kind.SHARE, percent, false);
  }

  public Target asAlternative() {
    return new Target(kind, bound, true);
  }
}
