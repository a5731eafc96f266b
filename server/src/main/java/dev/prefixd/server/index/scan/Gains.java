package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.scan.TokenGraph.Edge;
import java.util.Arrays;

/**
 * For each node of a {@link TokenGraph}, the best gain of a path to it and of a path on from it.
 * Only the edges that are open count.
 */
final class Gains {
  static final double NO_PATH = Double.NEGATIVE_INFINITY;

  private final Edge[] edges;
  private final boolean[] open;
  private final double[] before;
  private final double[] after;

  /** Takes edges in the graph's order. All are open. */
  Gains(Edge[] edges, int end) {
    this.edges = edges;
    open = new boolean[edges.length];
    Arrays.fill(open, true);
    before = new double[end + 1];
    after = new double[end + 1];
  }

  /** Has no effect until {@link #update}. */
  void setOpen(int edge, boolean isOpen) {
    open[edge] = isOpen;
  }

  Gains update() {
    Arrays.fill(before, NO_PATH);
    Arrays.fill(after, NO_PATH);
    before[0] = 0;
    after[after.length - 1] = 0;
    for (int i = 0, j = edges.length - 1; j >= 0; i++, j--) {
      if (open[i]) {
        raise(before, edges[i].to(), before[edges[i].from()] + edges[i].gain());
      }
      if (open[j]) {
        raise(after, edges[j].from(), after[edges[j].to()] + edges[j].gain());
      }
    }
    return this;
  }

  double best() {
    return after[0];
  }

  /** That of the best path through an edge. */
  double through(int index) {
    Edge edge = edges[index];
    return open[index] ? before[edge.from()] + edge.gain() + after[edge.to()] : NO_PATH;
  }

  /** Whether opening an edge would change any of them. */
  boolean areRaisedBy(int index) {
    Edge edge = edges[index];
    return before[edge.from()] + edge.gain() > before[edge.to()]
        || after[edge.to()] + edge.gain() > after[edge.from()];
  }

  /** The edges that lie on a path. */
  Edge[] onPaths() {
    Edge[] kept = new Edge[edges.length];
    int size = 0;
    for (int i = 0; i < edges.length; i++) {
      if (through(i) != NO_PATH) {
        kept[size++] = edges[i];
      }
    }
    return Arrays.copyOf(kept, size);
  }

  static void raise(double[] gains, int node, double gain) {
    gains[node] = gain > gains[node] ? gain : gains[node];
  }
}
