package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.scan.TokenGraph.Edge;
import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the lists that a scan reads. Each path of a graph belongs to its shortest list, which is
 * its <em>source</em>. A source therefore needs only the paths whose other lists are all longer,
 * and the best of those says how much an entry can gain by it.
 */
final class Plan {
  /**
   * A list to read.
   *
   * @param tokens null for all the entries, when a path needs no list
   * @param place that of its tokens in {@link #longestFirst}
   * @param gain that of its best path
   */
  record Source(@Nullable TokenSet tokens, int place, double gain) {
    long entries(int segmentSize) {
      return tokens == null ? segmentSize : tokens.entries();
    }
  }

  /** Some tokens, and the edges that have them. */
  static final class Use {
    final TokenSet tokens;
    int[] edges = new int[2];
    int size;

    Use(TokenSet tokens) {
      this.tokens = tokens;
    }

    private void add(int edge) {
      edges = size < edges.length ? edges : Arrays.copyOf(edges, 2 * size);
      edges[size++] = edge;
    }
  }

  private static final int NO_LIST = -1;

  final int end;

  /** Those that lie on a path, in the graph's order. */
  final Edge[] edges;

  final List<Use> longestFirst = new ArrayList<>();

  private final StepCounter steps;
  private final Gains gains;

  /** For each edge, the place of the tokens that could be its source. */
  private final int[] places;

  Plan(TokenGraph graph, StepCounter steps) {
    this.steps = steps;
    end = graph.end();
    edges = graph.gains().onPaths();
    gains = new Gains(edges, end);
    var uses = new IdentityHashMap<TokenSet, Use>(edges.length);
    for (int i = 0; i < edges.length; i++) {
      TokenSet tokens = edges[i].tokens();
      if (tokens != null) {
        uses.computeIfAbsent(tokens, this::newUse).add(i);
      }
    }
    longestFirst.sort((one, other) -> Long.compare(other.tokens.entries(), one.tokens.entries()));
    places = new int[edges.length];
    Arrays.fill(places, NO_LIST);
    for (int place = 0; place < longestFirst.size(); place++) {
      Use use = longestFirst.get(place);
      for (int i = 0; i < use.size; i++) {
        places[use.edges[i]] = edges[use.edges[i]].source() == null ? NO_LIST : place;
      }
    }
  }

  /** The sources that have a path: the highest gain first, and then the shortest. */
  List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    for (int i = 0; i < edges.length; i++) {
      gains.setOpen(i, places[i] == NO_LIST);
    }
    if (update().best() != Gains.NO_PATH) {
      sources.add(new Source(null, NO_LIST, gains.best()));
    }
    for (int place = 0; place < longestFirst.size(); place++) {
      double best = open(place);
      if (best != Gains.NO_PATH) {
        sources.add(new Source(longestFirst.get(place).tokens, place, best));
      }
    }
    sources.sort(
        (one, other) ->
            one.gain != other.gain
                ? Double.compare(other.gain, one.gain)
                : other.place - one.place);
    return sources;
  }

  /** The places of the tokens whose lists some edge asks, ascending. */
  int[] askable() {
    int[] askable = new int[longestFirst.size()];
    int size = 0;
    for (int place = 0; place < askable.length; place++) {
      // The edges of one set of tokens are all asked, or none.
      if (edges[longestFirst.get(place).edges[0]].test() != TokenGraph.Test.HAS_UNASKED) {
        askable[size++] = place;
      }
    }
    return Arrays.copyOf(askable, size);
  }

  /** The gains of a source's paths. They are good until the next call. */
  Gains gainsOf(Source source) {
    // An edge beside the source's can share no path with it.
    int latestStart = source.tokens == null ? end : 0;
    int earliestEnd = end;
    for (int i = 0; i < edges.length && source.tokens != null; i++) {
      if (places[i] == source.place) {
        latestStart = Math.max(latestStart, edges[i].from());
        earliestEnd = Math.min(earliestEnd, edges[i].to());
      }
    }
    for (int i = 0; i < edges.length; i++) {
      gains.setOpen(
          i,
          places[i] == source.place
              || (places[i] < source.place
                  && (edges[i].to() <= latestStart || edges[i].from() >= earliestEnd)));
    }
    return update();
  }

  /** Opens the edges of one more list, and returns the best gain through any of them. */
  private double open(int place) {
    Use use = longestFirst.get(place);
    boolean raised = false;
    for (int i = 0; i < use.size; i++) {
      gains.setOpen(use.edges[i], true);
      raised |= gains.areRaisedBy(use.edges[i]);
    }
    if (raised) {
      update();
    }
    double best = Gains.NO_PATH;
    for (int i = 0; i < use.size; i++) {
      if (places[use.edges[i]] == place) {
        best = Math.max(best, gains.through(use.edges[i]));
      }
    }
    return best;
  }

  private Gains update() {
    steps.spend(1 + edges.length / Byte.SIZE);
    return gains.update();
  }

  private Use newUse(TokenSet tokens) {
    Use use = new Use(tokens);
    longestFirst.add(use);
    return use;
  }
}
