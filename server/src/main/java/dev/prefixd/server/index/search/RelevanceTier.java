package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.relevance.Explanation;
import dev.prefixd.server.index.relevance.Points;
import dev.prefixd.server.index.relevance.RowMatcher;
import dev.prefixd.server.index.relevance.SegmentReadings;
import dev.prefixd.server.index.relevance.TypedWords;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Suggestion;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The complete matches of a relevance index, or all the others. */
final class RelevanceTier extends SegmentTier {
  private final PointScoring points;
  private final TypedWords typed;
  private final boolean partial;

  /** Those of each segment, which both tiers share; null until needed. */
  private final @Nullable SegmentReadings[] shared;

  private @Nullable SegmentReadings readings;

  /** That of the current segment; null until that has a candidate. */
  private @Nullable RowMatcher matcher;

  /** That of the current graph, before boosts and distances. */
  private double bestGain;

  RelevanceTier(
      Tries tries,
      Segments segments,
      PointScoring points,
      TypedWords typed,
      boolean partial,
      @Nullable SegmentReadings[] shared) {
    super(tries, segments, points);
    this.points = points;
    this.typed = typed;
    this.partial = partial;
    this.shared = shared;
  }

  @Override
  List<TokenGraph> graphsOf(int index, StoredSegment segment) {
    SegmentReadings known = shared[index];
    readings = known == null ? new SegmentReadings(typed, segment, steps) : known;
    shared[index] = readings;
    matcher = null;
    return partial ? readings.partialGraphs() : readings.completeGraphs();
  }

  @Override
  void beginGraph(double gain) {
    bestGain = gain;
  }

  @Override
  public void collect(int number, double rank, double gain) {
    SegmentReadings current = Objects.requireNonNull(readings);
    // A path's gain tells what its words gain only if no boost or distance is part of it.
    double ofWords = (points.hasStages() ? bestGain : gain) + current.mostTakenOff();
    double base = points.score(number, rank, top.bar() - ofWords);
    if (base == Scoring.UNWANTED) {
      return;
    }
    RowMatcher rows = matcher == null ? current.newMatcher(partial) : matcher;
    matcher = rows;
    double score = base + rows.match(number, top.bar() - base, ofWords);
    if (score != RowMatcher.NO_MATCH) {
      Segment.Listed listed = points.entry(number);
      if (top.wants(listed.leaf(), score)) {
        top.add(listed.leaf(), score, () -> explain(rows.explain(number), listed, score));
      }
    }
  }

  private Suggestion explain(Explanation match, Segment.Listed listed, double score) {
    steps.spend(TopEntries.STEPS_PER_LOOKUP);
    Entry entry = EntryLeaves.decode(listed.whole(tries));
    return match.toSuggestion(entry, Points.toScore(score), points.distanceOf(entry));
  }
}
