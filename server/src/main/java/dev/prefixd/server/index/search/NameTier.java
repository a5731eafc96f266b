package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.query.Matcher;
import java.util.List;

/** The entries of a word or relevance index with a whole name that a {@link Matcher} accepts. */
final class NameTier extends SegmentTier {
  private final Matcher matcher;
  private final Locator locator;
  private final boolean locatorDecides;
  private boolean matched;

  /** With {@code locatorDecides}, the locator may refuse what the matcher accepts. */
  NameTier(
      Tries tries,
      Segments segments,
      Scoring scoring,
      Matcher matcher,
      Locator locator,
      boolean locatorDecides) {
    super(tries, segments, scoring);
    this.matcher = matcher;
    this.locator = locator;
    this.locatorDecides = locatorDecides;
  }

  /** Whether the matcher has accepted any name, whatever became of its entry. */
  boolean hasMatched() {
    return matched;
  }

  @Override
  List<TokenGraph> graphsOf(int index, StoredSegment segment) {
    TokenGraph graph = new TokenGraph(0);
    if (!matcher.matchesEverything()) {
      TokenSet names = TokenSet.ofNames(matcher, segment, steps);
      if (names.isEmpty()) {
        return List.of();
      }
      graph.newStage().has(names, 0);
    }
    matched = true;
    return List.of(graph);
  }

  @Override
  public void collect(int number, double rank, double gain) {
    offer(number, rank, locator, locatorDecides);
  }
}
