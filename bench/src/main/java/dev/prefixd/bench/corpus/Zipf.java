package dev.prefixd.bench.corpus;

import java.util.SplittableRandom;

/**
 * The skew of word counts and of clicks: the item of rank r is about 1/r as likely as the first.
 */
public final class Zipf {
  private Zipf() {}

  /** Draws a rank from 0 to {@code size - 1}. */
  public static int rank(int size, SplittableRandom random) {
    // The logarithm of such a rank is uniform.
    return Math.min(size, (int) Math.pow(size + 1.0, random.nextDouble())) - 1;
  }

  /** The weight of a rank among {@code size}: from {@code size} down to 1, in whole numbers. */
  public static int weight(int rank, int size) {
    return size / (rank + 1);
  }
}
