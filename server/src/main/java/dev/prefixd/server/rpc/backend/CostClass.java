package dev.prefixd.server.rpc.backend;

import dev.prefixd.server.query.StopCheck;

/**
 * Where a query runs, and for how long it may. A query's cost is known only by running it, so it
 * starts in a fast cost class, and starts again in a slower one when it has used up its budget.
 * That wastes little, because each budget is small beside the next, and it means that a query only
 * ever queues behind others of about its own cost.
 */
public enum CostClass {
  /** On the transport thread, where most queries take less time than a hop to another would. */
  INLINE(32),
  /** Work that is presumably as cheap, but starts elsewhere: later batches, and resumed reads. */
  BRIEF(32),
  MODERATE(512),
  COSTLY(Long.MAX_VALUE),
  /**
   * For an answer of over {@link #SMALL_ANSWER_BYTES}. The heap decides how many are built at once.
   */
  LARGE(Long.MAX_VALUE);

  public static final int SMALL_ANSWER_BYTES = 256 << 10;

  private final long budget;

  CostClass(long budget) {
    this.budget = budget;
  }

  /** In calls of {@link StopCheck#check}. */
  public long budget() {
    return budget;
  }

  /** The brief class needs no limit: it holds one task for each stream or former waiter. */
  public boolean isQueued() {
    return this != INLINE && this != BRIEF;
  }

  public CostClass costlier() {
    return this == INLINE || this == BRIEF ? MODERATE : COSTLY;
  }
}
