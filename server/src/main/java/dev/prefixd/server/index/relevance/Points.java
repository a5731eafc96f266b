package dev.prefixd.server.index.relevance;

import java.util.stream.IntStream;

/**
 * The terms of a score, each rounded to whole millionths. Whole numbers add up alike in any order,
 * so a bound can equal a score exactly, and a scan can stop among entries that tie.
 */
public final class Points {
  private static final double PER_UNIT = 1e6;

  /** For two typed neighbours that are neighbours in the name. */
  static final double NEIGHBOURS = of(0.5);

  /** For a name that whole typed words cover. */
  static final double COVERED = of(2.5);

  private static final double ALIAS = of(0.3);
  private static final double LEAST_RARITY = 2;
  private static final double PER_LENGTH = 2;
  private static final double PER_DISTANCE = 2.5;
  private static final double[] LENGTHS =
      IntStream.range(0, 64).mapToDouble(Points::ofLength).toArray();

  private Points() {}

  /** The score that users see. */
  public static double toScore(double points) {
    return points / PER_UNIT;
  }

  public static double ofBoost(double factor) {
    return of(StrictMath.log(factor));
  }

  /** Not positive. */
  public static double ofDistance(double km, double scaleKm) {
    return -of(PER_DISTANCE * StrictMath.log1p(Math.min(km / scaleKm, Double.MAX_VALUE)));
  }

  /** No less than {@link #ofDistance}, and far quicker. */
  public static double ofDistanceAtMost(double km, double scaleKm) {
    return 1 - of(PER_DISTANCE * Math.log(1 + Math.min(km / scaleKm, Double.MAX_VALUE)));
  }

  static double ofWeight(double weight) {
    return of(StrictMath.log1p(Math.max(0, weight)));
  }

  /** What a name costs for its length, and for being an alias. */
  static double penalty(int words, boolean alias) {
    return (words < LENGTHS.length ? LENGTHS[words] : ofLength(words)) + (alias ? ALIAS : 0);
  }

  /** How much a typed word counts, if so many of an index's entries have it. */
  static double rarity(long entries, long having) {
    return LEAST_RARITY + StrictMath.log1p((double) entries / (double) Math.max(1, having));
  }

  static double ofWord(double rarity, double quality) {
    return of(rarity * quality);
  }

  private static double ofLength(int words) {
    return of(PER_LENGTH * StrictMath.log1p(words));
  }

  private static double of(double term) {
    return (double) Math.round(term * PER_UNIT);
  }
}
