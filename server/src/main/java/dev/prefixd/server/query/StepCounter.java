package dev.prefixd.server.query;

/** Counts the steps of one query, over all its walks, and consults its {@link StopCheck}. */
public final class StepCounter {
  private final StopCheck stopCheck;
  private long steps;
  private long nextCheck = StopCheck.STEPS_PER_CHECK;

  public StepCounter(StopCheck stopCheck) {
    this.stopCheck = stopCheck;
  }

  /** Notes work that is worth about so many visits to a node. */
  public void spend(int more) {
    steps += more;
    if (steps >= nextCheck) {
      nextCheck = steps + StopCheck.STEPS_PER_CHECK;
      stopCheck.check();
    }
  }

  /** A new counter, which consults this one's check and one more. */
  public StepCounter forAnotherThread(StopCheck also) {
    return new StepCounter(
        () -> {
          also.check();
          stopCheck.check();
        });
  }

  public long steps() {
    return steps;
  }
}
