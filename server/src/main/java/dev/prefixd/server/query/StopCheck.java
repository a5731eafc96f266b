package dev.prefixd.server.query;

/** Lets the caller of a query stop it. */
@FunctionalInterface
public interface StopCheck {
  /** How many trie nodes a query visits between two checks: some tens of microseconds of work. */
  int STEPS_PER_CHECK = 1024;

  /** Never stops a query. */
  StopCheck NONE = () -> {};

  /**
   * Called on the query's own thread as it works. Whatever this throws ends the query and reaches
   * its caller; queries hold no lock and change nothing, so there is nothing to undo.
   */
  void check();
}
