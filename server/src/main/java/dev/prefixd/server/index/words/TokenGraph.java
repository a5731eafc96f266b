package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The entries that have every token along some path of a graph. Nodes are numbered so that each
 * edge leads upwards, and a path runs from node 0 to the last node.
 *
 * <p>A chain is a plain intersection. Parallel edges and detours are the other ways in which the
 * typed words may be found, so no query has to list its combinations.
 */
final class TokenGraph {
  private static final class Edge {
    final int from;
    final int to;
    final TokenSet tokens;
    Postings postings = Postings.NONE;

    Edge(int from, int to, TokenSet tokens) {
      this.from = from;
      this.to = to;
      this.tokens = tokens;
    }
  }

  private final Segment segment;
  private final StepCounter steps;
  private final List<Edge> edges = new ArrayList<>();

  TokenGraph(Segment segment, StepCounter steps) {
    this.segment = segment;
    this.steps = steps;
  }

  /** Adds an edge that any of some tokens satisfies, after all that lead to its first node. */
  void add(int from, int to, TokenSet tokens) {
    if (!tokens.isEmpty()) {
      edges.add(new Edge(from, to, tokens));
    }
  }

  /** The live entries with a path to this node. Only the edges on such a path have lists opened. */
  Postings pathsTo(int last) {
    boolean[] leadsOn = new boolean[last + 1];
    leadsOn[last] = true;
    int kept = edges.size();
    Edge[] useful = new Edge[kept];
    for (int i = edges.size() - 1; i >= 0; i--) {
      Edge edge = edges.get(i);
      if (leadsOn[edge.to]) {
        leadsOn[edge.from] = true;
        useful[--kept] = edge;
      }
    }
    if (!leadsOn[0]) {
      return Postings.NONE;
    }
    Edge[] path = Arrays.copyOfRange(useful, kept, useful.length);
    for (Edge edge : path) {
      edge.postings = edge.tokens.open(segment, steps);
    }
    int[] earliest = new int[last + 1];
    Arrays.fill(earliest, Postings.END);
    return target -> advance(target, path, earliest);
  }

  /**
   * Works out, node by node, the earliest entry that could reach it. If the last node's is the one
   * asked about, that entry has a path; otherwise none before the last node's has.
   */
  private int advance(int target, Edge[] path, int[] earliest) {
    int last = earliest.length - 1;
    for (int number = segment.nextLive(target); number != Postings.END; ) {
      steps.spend(1 + path.length / 4);
      for (Edge edge : path) {
        earliest[edge.to] = Postings.END;
      }
      earliest[0] = number;
      for (Edge edge : path) {
        if (earliest[edge.from] < earliest[edge.to]) {
          earliest[edge.to] =
              Math.min(earliest[edge.to], edge.postings.advance(earliest[edge.from]));
        }
      }
      if (earliest[last] == number) {
        return number;
      }
      number = earliest[last] == Postings.END ? Postings.END : segment.nextLive(earliest[last]);
    }
    return Postings.END;
  }
}
