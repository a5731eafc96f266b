package dev.prefixd.server.query;

/** Counts the steps of one query, over all its walks, and consults its {@link Watch}. */
public final class Meter {
  private final Watch watch;
  private int untilCheck = Watch.STEPS_PER_CHECK;

  public Meter(Watch watch) {
    this.watch = watch;
  }

  /** Notes work that is worth about {@code steps} visits to a node. */
  public void spend(int steps) {
    untilCheck -= steps;
    if (untilCheck <= 0) {
      untilCheck = Watch.STEPS_PER_CHECK;
      watch.check();
    }
  }
}
