package dev.prefixd.server.index.scan;

import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands for the entries that pass every edge along some path. Nodes are numbered so that each edge
 * leads upwards, and a path runs from node 0 to the end. Edges are added after all that lead to
 * their first node.
 *
 * <p>A chain is a plain intersection. Parallel edges and detours are the other ways in which the
 * typed words may be found, so no query has to list its combinations. Each edge has a
 * <em>gain</em>, and no entry scores more than its rank and the gains of its best path allow.
 */
public final class TokenGraph {
  /** What an edge asks of an entry. */
  enum Test {
    NONE,
    HAS,
    /** It has one of the tokens, but to ask their lists would cost more than to score it. */
    HAS_UNASKED,
    LACKS
  }

  record Edge(int from, int to, Test test, @Nullable TokenSet tokens, double gain) {
    /** The tokens whose lists hold every entry that passes; null if there are no such. */
    @Nullable TokenSet source() {
      return test == Test.LACKS ? null : tokens;
    }
  }

  private final List<Edge> edges = new ArrayList<>();
  private int end;

  /** A graph whose paths, for now, lead to this node. */
  public TokenGraph(int end) {
    this.end = end;
  }

  /** Adds an edge for the entries that have any of some tokens. */
  public void add(int from, int to, TokenSet tokens, double gain) {
    if (!tokens.isEmpty()) {
      edges.add(new Edge(from, to, Test.HAS, tokens, gain));
    }
  }

  /** Adds an edge that every entry passes. */
  public void addFree(int from, int to, double gain) {
    edges.add(new Edge(from, to, Test.NONE, null, gain));
  }

  /** Moves the end one node on. An entry must pass one of the edges of the stage to get there. */
  public Stage newStage() {
    return new Stage(end++);
  }

  public TokenGraph copy() {
    TokenGraph copy = new TokenGraph(end);
    copy.edges.addAll(edges);
    return copy;
  }

  /** Parallel edges at the end of the graph. */
  public final class Stage {
    private final int from;

    private Stage(int from) {
      this.from = from;
    }

    public Stage has(TokenSet tokens, double gain) {
      add(from, from + 1, tokens, gain);
      return this;
    }

    /** As {@link #has}, but an entry that another list has given is taken to pass. */
    public Stage hasUnasked(TokenSet tokens, double gain) {
      edges.add(new Edge(from, from + 1, Test.HAS_UNASKED, tokens, gain));
      return this;
    }

    public Stage lacks(TokenSet tokens, double gain) {
      if (tokens.isEmpty()) {
        return free(gain);
      }
      edges.add(new Edge(from, from + 1, Test.LACKS, tokens, gain));
      return this;
    }

    public Stage free(double gain) {
      addFree(from, from + 1, gain);
      return this;
    }
  }

  /** How many entries a scan of a segment of this size would read at most. */
  public long entriesToRead(int segmentSize, StepCounter steps) {
    return new Plan(this, steps)
        .sources().stream().mapToLong(source -> source.entries(segmentSize)).sum();
  }

  /** The gain of the best path; minus infinity if there is none. */
  public double bestGain() {
    return gains().best();
  }

  Gains gains() {
    return new Gains(edges.toArray(new Edge[0]), end).update();
  }

  int end() {
    return end;
  }
}
