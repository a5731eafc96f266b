package dev.prefixd.server.index.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * For each node of a {@link TokenGraph}, the best gain of a path to it and of a path on from it.
 */
final class Gains {
  static final double NO_PATH = Double.NEGATIVE_INFINITY;

  private final double[] before;
  private final double[] after;

  Gains(int end) {
    before = new double[end + 1];
    after = new double[end + 1];
  }

  /** Works them out for some edges, which are in the graph's order. */
  Gains over(List<TokenGraph.Edge> edges) {
    Arrays.fill(before, NO_PATH);
    Arrays.fill(after, NO_PATH);
    before[0] = 0;
    after[after.length - 1] = 0;
    for (int i = 0, j = edges.size() - 1; j >= 0; i++, j--) {
      TokenGraph.Edge up = edges.get(i);
      TokenGraph.Edge down = edges.get(j);
      raise(before, up.to(), before[up.from()] + up.gain());
      raise(after, down.from(), after[down.to()] + down.gain());
    }
    return this;
  }

  double best() {
    return after[0];
  }

  /** That of the best path through an edge. */
  double through(TokenGraph.Edge edge) {
    return before[edge.from()] + edge.gain() + after[edge.to()];
  }

  /** Whether one more edge would change any of them. */
  boolean areRaisedBy(TokenGraph.Edge edge) {
    return before[edge.from()] + edge.gain() > before[edge.to()]
        || after[edge.to()] + edge.gain() > after[edge.from()];
  }

  /** Those of some edges that lie on a path. It works the gains out for them. */
  List<TokenGraph.Edge> onPaths(List<TokenGraph.Edge> edges) {
    over(edges);
    List<TokenGraph.Edge> kept = new ArrayList<>(edges.size());
    for (TokenGraph.Edge edge : edges) {
      if (through(edge) != NO_PATH) {
        kept.add(edge);
      }
    }
    return kept;
  }

  static void raise(double[] gains, int node, double gain) {
    if (gain > gains[node]) {
      gains[node] = gain;
    }
  }
}
