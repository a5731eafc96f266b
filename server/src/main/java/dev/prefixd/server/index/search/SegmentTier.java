package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.scan.QueryTags;
import dev.prefixd.server.index.scan.SegmentScan;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Leaf;
import java.util.List;

/** A tier of a word or relevance index. It scans each segment for the graphs of its matches. */
abstract class SegmentTier implements Tier, SegmentScan.Collector {
  final Tries tries;
  final Scoring scoring;
  final TopEntries top;
  final StepCounter steps;
  private final List<Segment> segments;

  SegmentTier(Tries tries, Segments segments, Scoring scoring) {
    this.tries = tries;
    this.segments = segments.list();
    this.scoring = scoring;
    top = scoring.top;
    steps = scoring.steps;
  }

  /**
   * The graphs that together have all the tier's matches in a segment, which then is the current.
   */
  abstract List<TokenGraph> graphsOf(int index, StoredSegment segment);

  /** Hears of the most that a graph's own edges give, just before it is scanned. */
  void beginGraph(double bestGain) {}

  @Override
  public final void search() {
    for (int i = 0; i < segments.size(); i++) {
      Segment segment = segments.get(i);
      SegmentScan scan = null;
      for (TokenGraph graph : graphsOf(i, segment.stored())) {
        double bestGain = graph.bestGain();
        if (bestGain != Double.NEGATIVE_INFINITY) {
          if (scan == null) {
            scoring.begin(segment);
            scan = new SegmentScan(segment, scoring.query.distinct(), this, steps);
          }
          beginGraph(bestGain);
          QueryTags tags = scoring.tags();
          while (!scan.run(scoring.withStages(graph), tags.mergeDue())) {
            tags.merge();
          }
        }
      }
    }
  }

  @Override
  public final boolean hasRoom(int number, double rank, double gain) {
    return scoring.hasRoom(number, rank, gain);
  }

  @Override
  public final double leastGain(int number, double rank) {
    return scoring.leastGain(number, rank);
  }

  @Override
  public final double leastRank(double gain) {
    return scoring.leastRank(gain);
  }

  @Override
  public final void beginSource() {
    scoring.beginSource();
  }

  /**
   * Adds an entry that has no typed words to score, if it has a place.
   *
   * @param unsure whether the locator may refuse it. If not, its value is read only if it stays.
   */
  final void offer(int number, double rank, Locator locator, boolean unsure) {
    double score = scoring.score(number, rank, top.bar());
    if (score == Scoring.UNWANTED || score < top.bar()) {
      return;
    }
    Segment.Listed entry = scoring.entry(number);
    if (!top.wants(entry.leaf(), score)) {
      return;
    }
    if (!unsure) {
      top.add(
          entry.leaf(),
          score,
          () -> scoring.describe(locator.locateMatch(entry.whole(tries)), score));
      return;
    }
    steps.spend(TopEntries.STEPS_PER_LOOKUP);
    Leaf whole = entry.whole(tries);
    Suggestion located = locator.locate(whole, false);
    if (located != null) {
      top.add(whole, score, locator, located);
    }
  }
}
