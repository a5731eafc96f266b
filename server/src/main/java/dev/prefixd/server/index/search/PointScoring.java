package dev.prefixd.server.index.search;

import dev.prefixd.server.index.relevance.Cells;
import dev.prefixd.server.index.relevance.Distances;
import dev.prefixd.server.index.relevance.Points;
import dev.prefixd.server.index.scan.QueryTags;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StepCounter;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A relevance index's order: a sum of {@link Points}. A gain is some of them. */
final class PointScoring extends Scoring {
  /** So few entries are scored sooner than the cells around the user are found. */
  private static final int FEW_ENTRIES = 1024;

  private final double[] boostPoints;
  private final @Nullable Near near;
  private final @Nullable Distances distances;
  private final IdentityHashMap<Segment, List<Cells.Cell>> cells = new IdentityHashMap<>(0);
  private @Nullable Row row;

  PointScoring(SuggestQuery query, TopEntries top, StepCounter steps) {
    super(query, top, steps);
    boostPoints =
        query.boosts().stream().mapToDouble(boost -> Points.ofBoost(boost.factor())).toArray();
    near = query.near();
    distances = near == null ? null : new Distances(near.location());
  }

  /** Whether it adds any edge to a graph. */
  boolean hasStages() {
    return boostPoints.length > 0 || near != null;
  }

  @Override
  void begin(Segment next) {
    super.begin(next);
    row = next.stored().newRow();
  }

  @Override
  void addStages(TokenGraph graph) {
    if (near != null && graph.entriesToRead(segment().stored().size(), steps) > FEW_ENTRIES) {
      addCells(graph.newStage(), near);
    }
    tags().addBoosts(graph);
  }

  @Override
  List<QueryTags.Boosted> additiveBoosts() {
    return IntStream.range(0, boostPoints.length)
        .mapToObj(i -> new QueryTags.Boosted(boosted(i), boostPoints[i]))
        .toList();
  }

  @Override
  boolean hasRoom(int number, double rank, double gain) {
    return rank + gain != top.bar() ? rank + gain > top.bar() : !losesTie(number);
  }

  @Override
  double leastGain(int number, double rank) {
    return top.bar() - rank + (top.isFull() && losesTie(number) ? 1 : 0);
  }

  @Override
  double leastRank(double gain) {
    return top.bar() - gain;
  }

  @Override
  double score(int number, double rank, double least) {
    double points = rank;
    for (int i = 0; i < boostPoints.length; i++) {
      points += fits(i, number) ? boostPoints[i] : 0;
    }
    if (near == null) {
      return points;
    }
    Row place = Objects.requireNonNull(row);
    Distances from = Objects.requireNonNull(distances);
    place.moveTo(number);
    double km = Near.NOWHERE_KM;
    if (place.hasLocation()) {
      double nearest = from.atLeast(place.latitude(), place.longitude(), 0, 0);
      if (nearest > near.radiusKm()
          || points + Points.ofDistanceAtMost(nearest, near.scaleKm()) < least) {
        return UNWANTED;
      }
      km = from.to(place.latitude(), place.longitude());
    }
    return km > near.radiusKm() ? UNWANTED : points + Points.ofDistance(km, near.scaleKm());
  }

  @Override
  Suggestion describe(Suggestion match, double score) {
    Suggestion.Relevance relevance =
        new Suggestion.Relevance(Points.toScore(score), 0, distanceOf(match.entry()), Map.of());
    return new Suggestion(
        match.entry(), match.edits(), match.alias(), match.highlights(), relevance);
  }

  OptionalDouble distanceOf(Entry entry) {
    Location location = entry.location();
    return distances == null || location == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(distances.to(location.latitude(), location.longitude()));
  }

  private void addCells(TokenGraph.Stage stage, Near user) {
    for (Cells.Cell cell :
        cells.computeIfAbsent(segment(), one -> Cells.around(user, one.stored(), steps))) {
      stage.hasUnasked(cell.tokens(), Points.ofDistanceAtMost(cell.nearestKm(), user.scaleKm()));
    }
    if (Near.NOWHERE_KM <= user.radiusKm()) {
      stage.free(Points.ofDistance(Near.NOWHERE_KM, user.scaleKm()));
    }
  }
}
