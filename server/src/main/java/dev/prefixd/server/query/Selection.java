package dev.prefixd.server.query;

import dev.prefixd.server.trie.Trie;

/**
 * The keys of a trie that start with {@code scope} and go on with a text that a matcher accepts.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and copying would cost every query.
public record Selection(Trie trie, byte[] scope, Matcher matcher) {
  /** How many keys are selected, as read off the branches above them. */
  public long count(StepCounter steps) {
    MatchingEdges edges = new MatchingEdges(this, steps);
    long count = 0;
    while (edges.next(Pruning.NONE)) {
      count += edges.path().edge().count();
    }
    return count;
  }
}
