package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.words.Candidates;
import dev.prefixd.server.index.words.WordQuery;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entries of a word index that match the typed words in one way. */
final class WordTier extends SegmentTier {
  private final WordQuery query;
  private final WordQuery.Closeness way;
  private final Locator locator;

  /** Those of each segment, which all the query's ways share; null until needed. */
  private final @Nullable Candidates[] shared;

  private @Nullable Candidates candidates;

  WordTier(
      Tries tries,
      Segments segments,
      Scoring scoring,
      WordQuery query,
      WordQuery.Closeness way,
      @Nullable Candidates[] shared) {
    super(tries, segments, scoring);
    this.query = query;
    this.way = way;
    this.shared = shared;
    locator = new WordLocator(query, way, (text, key) -> true, steps);
  }

  @Override
  List<TokenGraph> graphsOf(int index, StoredSegment segment) {
    Candidates known = shared[index];
    candidates = known == null ? new Candidates(segment, query, steps) : known;
    shared[index] = candidates;
    TokenGraph graph = candidates.graphOf(way);
    return graph == null ? List.of() : List.of(graph);
  }

  @Override
  public void collect(int number, double rank, double gain) {
    // Lists say that an entry has each word somewhere, but not that one name has them all.
    if (query.size() == 1
        || way == WordQuery.Closeness.LOOSE
        || Objects.requireNonNull(candidates).hasPlaces(number, way.edits())) {
      offer(number, rank, locator, way != WordQuery.Closeness.PLAIN);
    }
  }
}
