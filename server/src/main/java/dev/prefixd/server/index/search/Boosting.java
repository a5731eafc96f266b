package dev.prefixd.server.index.search;

/** The arithmetic of boosts that multiply weights. */
final class Boosting {
  private Boosting() {}

  static double boosted(double weight, double factor) {
    return weight > 0 ? weight * factor : weight;
  }

  /** False if a lower weight could, by rounding, be boosted to the same score as this one. */
  static boolean keepsOrderBelow(double weight, double factor) {
    return factor == 1 || boosted(Math.nextDown(weight), factor) < boosted(weight, factor);
  }

  /** No lower weight is boosted to this score. */
  static double leastWeight(double score, double factor) {
    // The division and the boost each round, so it is set two steps lower.
    return factor == 1 || score <= 0
        ? score
        : Math.nextDown(Math.nextDown(Math.min(score, Double.MAX_VALUE) / factor));
  }
}
