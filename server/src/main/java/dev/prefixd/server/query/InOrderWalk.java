package dev.prefixd.server.query;

import dev.prefixd.server.trie.PathScan;
import org.jspecify.annotations.Nullable;

/** The selected leaves in key order. It holds one path, whatever it yields. */
public final class InOrderWalk extends PathScan {
  private final MatchingEdges edges;
  private final boolean descending;
  private final StepCounter steps;

  /**
   * Starts a walk.
   *
   * @param after leaves out the keys up to this one in the walk's direction; need not be a key
   */
  public InOrderWalk(
      Selection selection, boolean descending, byte @Nullable [] after, StepCounter steps) {
    this(new MatchingEdges(selection, descending, after, steps), descending, steps);
  }

  private InOrderWalk(MatchingEdges edges, boolean descending, StepCounter steps) {
    super(edges.path());
    this.edges = edges;
    this.descending = descending;
    this.steps = steps;
  }

  @Override
  public boolean next() {
    steps.spend(1);
    if (nextWithin(descending)) {
      return true;
    }
    if (!edges.next(Pruning.NONE)) {
      return false;
    }
    enter(descending);
    return true;
  }
}
