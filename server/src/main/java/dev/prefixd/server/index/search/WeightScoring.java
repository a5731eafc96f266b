package dev.prefixd.server.index.search;

import dev.prefixd.server.index.scan.QueryTags;
import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StepCounter;
import java.util.Arrays;
import java.util.List;

/** A word index's order: the weight, times the largest boost. A gain is that boost's factor. */
final class WeightScoring extends Scoring {
  /** Those of the boosts and 1, ascending. */
  private final double[] factors;

  WeightScoring(SuggestQuery query, TopEntries top, StepCounter steps) {
    super(query, top, steps);
    factors = new double[query.boosts().size() + 1];
    Arrays.setAll(factors, i -> i == 0 ? 1 : query.boosts().get(i - 1).factor());
    Arrays.sort(factors);
  }

  @Override
  void addStages(TokenGraph graph) {
    TokenGraph.Stage stage = graph.newStage().free(1);
    for (int i = 0; i < query.boosts().size(); i++) {
      stage.has(boosted(i), query.boosts().get(i).factor());
    }
  }

  @Override
  List<QueryTags.Boosted> additiveBoosts() {
    return List.of();
  }

  @Override
  boolean hasRoom(int number, double rank, double gain) {
    double score = Boosting.boosted(rank, gain);
    return score != top.bar()
        ? score > top.bar()
        : !Boosting.keepsOrderBelow(rank, gain) || !losesTie(number);
  }

  @Override
  double leastGain(int number, double rank) {
    for (double factor : factors) {
      if (hasRoom(number, rank, factor)) {
        return factor;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  @Override
  double leastRank(double gain) {
    return Boosting.leastWeight(top.bar(), gain);
  }

  @Override
  double score(int number, double rank, double least) {
    double largest = 1;
    for (int i = 0; i < query.boosts().size(); i++) {
      double factor = query.boosts().get(i).factor();
      largest = factor > largest && fits(i, number) ? factor : largest;
    }
    return Boosting.boosted(rank, largest);
  }

  @Override
  Suggestion describe(Suggestion match, double score) {
    return match;
  }
}
