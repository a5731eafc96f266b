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
   * @param place how many sets of tokens are longer
   * @param gain that of its best path
   */
  record Source(@Nullable TokenSet tokens, int place, double gain) {
    long entries(int segmentSize) {
      return tokens == null ? segmentSize : tokens.entries();
    }
  }

  private static final int NO_LIST = -1;

  private final StepCounter steps;
  private final int end;
  private final List<Edge> edges;

  /** For each edge, the place of its tokens. */
  private final int[] places;

  private final List<TokenSet> longestFirst = new ArrayList<>();

  Plan(TokenGraph graph, StepCounter steps) {
    this.steps = steps;
    end = graph.end();
    edges = new Gains(end).onPaths(graph.edges());
    var placeOf = new IdentityHashMap<TokenSet, Integer>(edges.size());
    for (Edge edge : edges) {
      TokenSet tokens = edge.source();
      if (tokens != null && placeOf.put(tokens, 0) == null) {
        longestFirst.add(tokens);
      }
    }
    longestFirst.sort((one, other) -> Long.compare(other.entries(), one.entries()));
    for (int place = 0; place < longestFirst.size(); place++) {
      placeOf.put(longestFirst.get(place), place);
    }
    places = new int[edges.size()];
    Arrays.setAll(places, i -> placeOf.getOrDefault(edges.get(i).source(), NO_LIST));
  }

  /** The sources that have a path: the highest gain first, and then the shortest. */
  List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    Gains gains = new Gains(end).over(edgesUpTo(NO_LIST));
    if (gains.best() != Gains.NO_PATH) {
      sources.add(new Source(null, NO_LIST, gains.best()));
    }
    long[] byPlace = new long[places.length];
    Arrays.setAll(byPlace, i -> (long) places[i] << Integer.SIZE | i);
    Arrays.sort(byPlace);
    for (int from = 0, to = 0; from < byPlace.length; from = to) {
      int place = places[(int) byPlace[from]];
      boolean raised = false;
      for (; to < byPlace.length && places[(int) byPlace[to]] == place; to++) {
        raised |= gains.areRaisedBy(edges.get((int) byPlace[to]));
      }
      if (raised) {
        gains.over(edgesUpTo(place));
      }
      double best = Gains.NO_PATH;
      for (int i = from; i < to && place != NO_LIST; i++) {
        best = Math.max(best, gains.through(edges.get((int) byPlace[i])));
      }
      if (best != Gains.NO_PATH) {
        sources.add(new Source(longestFirst.get(place), place, best));
      }
    }
    sources.sort(
        (one, other) ->
            one.gain != other.gain
                ? Double.compare(other.gain, one.gain)
                : other.place - one.place);
    return sources;
  }

  /** What checks the entries of a source against its paths. */
  Intersection intersectionOf(Source source, int segmentSize) {
    // An edge beside the source's can share no path with it.
    int latestStart = source.tokens == null ? end : 0;
    int earliestEnd = end;
    for (int i = 0; i < places.length && source.tokens != null; i++) {
      if (places[i] == source.place) {
        latestStart = Math.max(latestStart, edges.get(i).from());
        earliestEnd = Math.min(earliestEnd, edges.get(i).to());
      }
    }
    List<Edge> around = new ArrayList<>(edges.size());
    for (int i = 0; i < places.length; i++) {
      Edge edge = edges.get(i);
      if (places[i] == source.place
          || (places[i] < source.place
              && (edge.to() <= latestStart || edge.from() >= earliestEnd))) {
        around.add(edge);
      }
    }
    steps.spend(1 + edges.size() / Byte.SIZE);
    return new Intersection(around, end, source, segmentSize, steps);
  }

  private List<Edge> edgesUpTo(int place) {
    steps.spend(1 + edges.size() / Byte.SIZE);
    List<Edge> kept = new ArrayList<>(edges.size());
    for (int i = 0; i < places.length; i++) {
      if (places[i] <= place) {
        kept.add(edges.get(i));
      }
    }
    return kept;
  }
}
