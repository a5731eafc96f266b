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
    final List<PackedPostings> lists = new ArrayList<>();
    long size;

    /** The signature bits without which it passes an entry over. */
    int required;

    Postings postings = Postings.NONE;

    Edge(int from, int to, TokenSet tokens) {
      this.from = from;
      this.to = to;
      this.tokens = tokens;
    }
  }

  /** What is known of all the paths between one end of the graph and each node. */
  private static final class Paths {
    /** The signature bits that every path asks for. */
    final int[] bits;

    /** The largest that the smallest edge of a path is. */
    final long[] narrowest;

    Paths(int nodes, int end) {
      bits = new int[nodes];
      narrowest = new long[nodes];
      Arrays.fill(bits, -1);
      bits[end] = 0;
      narrowest[end] = Long.MAX_VALUE;
    }

    void extend(int from, int to, Edge edge) {
      bits[to] &= bits[from] | edge.tokens.signature();
      narrowest[to] = Math.max(narrowest[to], Math.min(narrowest[from], edge.size));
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
    Edge[] useful = edgesLeadingTo(last);
    if (useful.length == 0) {
      return Postings.NONE;
    }
    for (Edge edge : useful) {
      edge.tokens.open(segment, edge.lists);
      steps.spend(edge.lists.size());
      edge.lists.forEach(list -> edge.size += list.size());
    }
    if (useful.length > 1) {
      filterNarrowest(useful, last);
    }
    for (Edge edge : useful) {
      List<Postings> lists = new ArrayList<>(edge.lists.size());
      for (PackedPostings list : edge.lists) {
        lists.add(
            edge.required == 0 ? list : new FilteredPostings(list, segment, edge.required, steps));
      }
      edge.postings = Union.of(lists);
    }
    int[] earliest = new int[last + 1];
    return target -> advance(target, useful, earliest);
  }

  private Edge[] edgesLeadingTo(int last) {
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
    return Arrays.copyOfRange(useful, leadsOn[0] ? kept : useful.length, useful.length);
  }

  /**
   * The smallest edge of a path sets its pace, so that one checks the {@link Signatures} for what
   * the rest of the path will ask. The other edges are left free to skip.
   */
  private void filterNarrowest(Edge[] useful, int last) {
    Paths before = new Paths(last + 1, 0);
    Paths after = new Paths(last + 1, last);
    for (int i = 0; i < useful.length; i++) {
      Edge mirrored = useful[useful.length - 1 - i];
      before.extend(useful[i].from, useful[i].to, useful[i]);
      after.extend(mirrored.to, mirrored.from, mirrored);
    }
    for (Edge edge : useful) {
      int bits = before.bits[edge.from] | after.bits[edge.to];
      if (edge.size <= Math.min(before.narrowest[edge.from], after.narrowest[edge.to])) {
        edge.required = bits;
      }
    }
  }

  /**
   * Works out, node by node, the earliest entry that could reach it. If the last node's is the one
   * asked about, that entry has a path; otherwise none before the last node's has.
   */
  private int advance(int target, Edge[] useful, int[] earliest) {
    int last = earliest.length - 1;
    for (int number = segment.nextLive(target); number != Postings.END; ) {
      steps.spend(1 + useful.length / 4);
      for (Edge edge : useful) {
        earliest[edge.to] = Postings.END;
      }
      earliest[0] = number;
      for (Edge edge : useful) {
        if (earliest[edge.from] < earliest[edge.to]) {
          earliest[edge.to] =
              Math.min(earliest[edge.to], edge.postings.advance(earliest[edge.from]));
        }
      }
      if (earliest[last] == Postings.END) {
        break;
      }
      int live = segment.nextLive(earliest[last]);
      // A lone edge has no other that could object to what it found.
      if (live == number || (useful.length == 1 && live == earliest[last])) {
        return live;
      }
      number = live;
    }
    return Postings.END;
  }
}
