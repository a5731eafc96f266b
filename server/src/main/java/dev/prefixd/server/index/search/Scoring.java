package dev.prefixd.server.index.search;

import dev.prefixd.server.index.scan.Probe;
import dev.prefixd.server.index.scan.QueryTags;
import dev.prefixd.server.index.scan.SegmentScan;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.Batch;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StepCounter;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a kind of index makes of an entry's rank, boosts and location. It is asked about one segment
 * at a time.
 */
abstract class Scoring {
  static final double UNWANTED = Double.NEGATIVE_INFINITY;

  final SuggestQuery query;
  final TopEntries top;
  final StepCounter steps;

  private final TokenSet[] boosted;
  private final @Nullable Probe[] probes;
  private final IdentityHashMap<Segment, QueryTags> tags = new IdentityHashMap<>(2);
  private final Batch asked = new Batch();
  private @Nullable Segment segment;

  /** The entry that was last read. A tie is checked for an entry that is then often taken. */
  private Segment.@Nullable Listed listed;

  private int listedNumber;

  Scoring(SuggestQuery query, TopEntries top, StepCounter steps) {
    this.query = query;
    this.top = top;
    this.steps = steps;
    boosted = new TokenSet[query.boosts().size()];
    probes = new Probe[boosted.length];
  }

  /** Ends a graph with the edges by which an entry may gain. */
  abstract void addStages(TokenGraph graph);

  /** Those of the query's boosts whose gains add up. */
  abstract List<QueryTags.Boosted> additiveBoosts();

  /** See {@link SegmentScan.Collector#hasRoom}. */
  abstract boolean hasRoom(int number, double rank, double gain);

  abstract double leastGain(int number, double rank);

  abstract double leastRank(double gain);

  /**
   * An entry's score without any typed words. It may be {@link #UNWANTED} if it is under {@code
   * least}. The numbers must not fall until {@link #beginSource}.
   */
  abstract double score(int number, double rank, double least);

  /** Adds what this kind says of a match that has no typed words to score. */
  abstract Suggestion describe(Suggestion match, double score);

  void begin(Segment next) {
    segment = next;
    listed = null;
    Arrays.setAll(
        boosted,
        i -> TokenSet.of(Tokens.TAG, List.of(query.boosts().get(i).tag()), next.stored(), steps));
  }

  /** Those of the current segment, which all tiers share. */
  final QueryTags tags() {
    return tags.computeIfAbsent(
        segment(), one -> new QueryTags(query.filter(), additiveBoosts(), one.stored(), steps));
  }

  /** A copy of a graph of typed words, which goes on with the filter and the gains. */
  final TokenGraph withStages(TokenGraph words) {
    TokenGraph graph = words.copy();
    tags().addFilter(graph);
    addStages(graph);
    return graph;
  }

  final void beginSource() {
    Arrays.fill(probes, null);
  }

  final Segment segment() {
    return Objects.requireNonNull(segment);
  }

  final Segment.Listed entry(int number) {
    if (listed == null || listedNumber != number) {
      listed = segment().entry(number);
      listedNumber = number;
    }
    return listed;
  }

  /** Whether an entry with the score of the worst in the list would rank below that. */
  final boolean losesTie(int number) {
    return number != SegmentScan.ANY_ENTRY && top.losesTie(entry(number).leaf());
  }

  /** The entries that one of the query's boosts fits. */
  final TokenSet boosted(int boost) {
    return boosted[boost];
  }

  final boolean fits(int boost, int number) {
    Probe probe = probes[boost];
    if (probe == null) {
      probe = new Probe(boosted[boost]);
      probes[boost] = probe;
    }
    asked.clear();
    asked.add(number);
    return probe.find(asked, 1) != 0;
  }
}
