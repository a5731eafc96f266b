package dev.prefixd.server.query;

/** Counts the steps of one query, over all its walks, and consults its {@link Watch}. */
public final class StepCounter {
  private final Watch watch;
  private long steps;
  private long nextCheck = Watch.STEPS_PER_CHECK;

  public StepCounter(Watch watch) {
    this.watch = watch;
  }

  /** Notes work that is worth about so many visits to a node. */
  public void spend(int more) {
    steps += more;
    if (steps >= nextCheck) {
      nextCheck = steps + Watch.STEPS_PER_CHECK;
      watch.check();
    }
  }

  public long steps() {
    return steps;
  }
}
