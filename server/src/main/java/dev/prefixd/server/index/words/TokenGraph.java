package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.List;

/**
 * Stands for the entries that have every token along some path of a graph. Nodes are numbered so
 * that each edge leads upwards, and a path runs from node 0 to the last node.
 *
 * <p>A chain is a plain intersection. Parallel edges and detours are the other ways in which the
 * typed words may be found, so no query has to list its combinations.
 */
final class TokenGraph {
  /** An edge that any of some tokens satisfies. */
  record Edge(int from, int to, TokenSet tokens) {}

  private final List<Edge> edges = new ArrayList<>();

  /** Adds an edge, after all that lead to its first node. */
  void add(int from, int to, TokenSet tokens) {
    if (!tokens.isEmpty()) {
      edges.add(new Edge(from, to, tokens));
    }
  }

  /** The entries with a path to a node. Only the edges on such a path have lists opened. */
  Postings pathsTo(int last, Segment segment, StepCounter steps) {
    List<Edge> useful = onPaths(edges, last);
    if (useful.size() == 1) {
      return Union.of(useful.get(0).tokens.open(segment, steps));
    }
    List<Postings> intersections = new ArrayList<>();
    for (TokenSet source : shortestOfEachPath(useful, last, segment, steps)) {
      steps.spend(useful.size());
      List<Edge> around = onPaths(withoutBypasses(useful, source), last);
      intersections.add(new Intersection(around, source, segment, steps));
    }
    return Union.of(intersections);
  }

  /** Those of some edges that lie on a path from the first node to the last. */
  private static List<Edge> onPaths(List<Edge> all, int last) {
    boolean[] leadsOn = new boolean[last + 1];
    leadsOn[last] = true;
    for (int i = all.size() - 1; i >= 0; i--) {
      leadsOn[all.get(i).from] |= leadsOn[all.get(i).to];
    }
    boolean[] reached = new boolean[last + 1];
    reached[0] = true;
    List<Edge> kept = new ArrayList<>(all.size());
    for (Edge edge : all) {
      if (reached[edge.from] && leadsOn[edge.to]) {
        reached[edge.to] = true;
        kept.add(edge);
      }
    }
    return kept;
  }

  /** The tokens of each edge that has the fewest entries on some path. */
  private static List<TokenSet> shortestOfEachPath(
      List<Edge> edges, int last, Segment segment, StepCounter steps) {
    // An edge's number breaks ties, so that no path has two shortest.
    long[] sizes = new long[edges.size()];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = edges.get(i).tokens.entries(segment, steps) * sizes.length + i;
    }
    // For each node, the most that the shortest edge has on a path to it, and on a path from it.
    long[] before = new long[last + 1];
    long[] after = new long[last + 1];
    before[0] = Long.MAX_VALUE;
    after[last] = Long.MAX_VALUE;
    for (int i = 0, j = sizes.length - 1; j >= 0; i++, j--) {
      Edge up = edges.get(i);
      Edge down = edges.get(j);
      before[up.to] = Math.max(before[up.to], Math.min(before[up.from], sizes[i]));
      after[down.from] = Math.max(after[down.from], Math.min(after[down.to], sizes[j]));
    }
    List<TokenSet> shortest = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      Edge edge = edges.get(i);
      if (sizes[i] < Math.min(before[edge.from], after[edge.to])
          && !shortest.contains(edge.tokens)) {
        shortest.add(edge.tokens);
      }
    }
    return shortest;
  }

  /** Leaves out the edges that can share no path with an edge that has these tokens. */
  private static List<Edge> withoutBypasses(List<Edge> edges, TokenSet tokens) {
    int latestStart = 0;
    int earliestEnd = Integer.MAX_VALUE;
    for (Edge edge : edges) {
      if (edge.tokens.equals(tokens)) {
        latestStart = Math.max(latestStart, edge.from);
        earliestEnd = Math.min(earliestEnd, edge.to);
      }
    }
    List<Edge> kept = new ArrayList<>(edges.size());
    for (Edge edge : edges) {
      if (edge.tokens.equals(tokens) || edge.to <= latestStart || edge.from >= earliestEnd) {
        kept.add(edge);
      }
    }
    return kept;
  }
}
