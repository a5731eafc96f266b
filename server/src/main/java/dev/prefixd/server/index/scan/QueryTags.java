package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.segment.Bitmap;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A query's filter and additive boosts in one segment, as stages of its graphs. This is the one
 * place where a segment's entries are filtered.
 *
 * <p>At first each tag is a stage, which costs nothing in advance. But a scan then knows neither
 * how seldom a filter's tags meet, nor that few entries have two boosts. {@link #merge} finds that
 * out by reading their lists whole. It is due once the query has spent as much as it takes, so
 * merging at most doubles the cost of a query that turns out not to need it.
 */
public final class QueryTags {
  /** The stages of so few boosts bound a score nearly as well as merged ones. */
  private static final int FEW_BOOSTS = 2;

  /** The entries that a boost fits, and what it adds to their scores. */
  public record Boosted(TokenSet tokens, double gain) {}

  private final StoredSegment segment;
  private final StepCounter steps;
  private final List<TokenSet> required = new ArrayList<>();
  private TokenSet excluded;
  private final List<Boosted> separate;

  /** The merged boosts: the entries with any of them, and those with several. */
  private final List<Boosted> alternatives = new ArrayList<>(0);

  private long mergeDue = Long.MAX_VALUE;

  public QueryTags(
      TagFilter filter, List<Boosted> boosts, StoredSegment segment, StepCounter steps) {
    this.segment = segment;
    this.steps = steps;
    filter.all().forEach(tag -> required.add(setOf(List.of(tag))));
    if (!filter.any().isEmpty()) {
      required.add(setOf(filter.any()));
    }
    excluded = setOf(filter.none());
    separate = new ArrayList<>(boosts);
    List<TokenSet> merging = new ArrayList<>(0);
    if (mergesFilter()) {
      merging.addAll(required);
      merging.add(excluded);
    }
    mergingBoosts().forEach(boost -> merging.add(boost.tokens));
    if (!merging.isEmpty()) {
      mergeDue = steps.steps() + merging.stream().mapToLong(TokenSet::stepsToAdd).sum();
    }
  }

  /** The count of steps from which on it should be merged. */
  public long mergeDue() {
    return mergeDue;
  }

  public void merge() {
    mergeDue = Long.MAX_VALUE;
    if (mergesFilter()) {
      Bitmap passing = bitmapOf(required.get(0));
      required.stream().skip(1).forEach(tags -> passing.keep(bitmapOf(tags), true));
      if (!excluded.isEmpty()) {
        passing.keep(bitmapOf(excluded), false);
      }
      required.clear();
      required.add(TokenSet.of(passing, segment, steps));
      excluded = setOf(List.of());
    }
    mergeBoosts(mergingBoosts());
  }

  public void addFilter(TokenGraph graph) {
    required.forEach(tags -> graph.newStage().has(tags, 0));
    if (!excluded.isEmpty()) {
      graph.newStage().lacks(excluded, 0);
    }
  }

  public void addBoosts(TokenGraph graph) {
    if (!alternatives.isEmpty()) {
      TokenGraph.Stage stage = graph.newStage().free(0);
      alternatives.forEach(boost -> stage.has(boost.tokens, boost.gain));
    }
    for (Boosted boost : separate) {
      if (boost.gain > 0) {
        graph.newStage().has(boost.tokens, boost.gain).free(0);
      } else {
        graph.newStage().lacks(boost.tokens, 0).free(boost.gain);
      }
    }
  }

  private boolean mergesFilter() {
    return !required.isEmpty()
        && (required.size() > 1 || required.get(0).ranges() > 1 || !excluded.isEmpty());
  }

  private List<Boosted> mergingBoosts() {
    List<Boosted> raising = separate.stream().filter(boost -> boost.gain > 0).toList();
    return raising.size() > FEW_BOOSTS ? raising : List.of();
  }

  private void mergeBoosts(List<Boosted> boosts) {
    if (boosts.isEmpty()) {
      return;
    }
    Bitmap any = new Bitmap(segment.size());
    Bitmap several = new Bitmap(segment.size());
    Bitmap one = new Bitmap(segment.size());
    double most = 0;
    double all = 0;
    for (Boosted boost : boosts) {
      any.moveFrom(boost.tokens.addTo(one), several);
      most = Math.max(most, boost.gain);
      all += boost.gain;
    }
    separate.removeAll(boosts);
    alternatives.add(new Boosted(TokenSet.of(any, segment, steps), most));
    alternatives.add(new Boosted(TokenSet.of(several, segment, steps), all));
  }

  private Bitmap bitmapOf(TokenSet tags) {
    return tags.addTo(new Bitmap(segment.size()));
  }

  private TokenSet setOf(Collection<String> tags) {
    return TokenSet.of(Tokens.TAG, tags, segment, steps);
  }
}
