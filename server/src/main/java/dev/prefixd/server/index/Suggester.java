package dev.prefixd.server.index;

import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.BestFirstWalk;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.RankTable;
import dev.prefixd.server.trie.RankedLeaves;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Answers one {@link SuggestQuery}.
 *
 * <p>Fewer edits outrank any weight, so it searches with no edit, then one, then two, and stops
 * once the list is full. A round that leaves room has found all its matches, so whatever the next
 * round finds anew needs exactly that round's edits. Within a round, every layer and scope is
 * walked best first into one {@link Ranking}, whose floor prunes all the walks that follow. For a
 * plain prefix, a layer's {@link RankTable} stands in for the walks of all its scopes.
 */
final class Suggester {
  private static final int SPARE_LEAVES = 2;

  private final Layers layers;
  private final SuggestQuery query;
  private final KeyMatch match;
  private final Infix infix;
  private final Meter meter;
  private final Ranking ranking;

  /** Whether an alias or an infix may have led to an entry. */
  private boolean matchedOtherTexts;

  Suggester(Layers layers, SuggestQuery query, Meter meter) {
    this.layers = layers;
    this.query = query;
    this.meter = meter;
    match = KeyMatch.of(query.match(), layers.options().folding());
    infix = match.allowsInfix() ? layers.options().infix() : Infix.NONE;
    ranking = new Ranking(query.limit(), query.distinct());
  }

  List<Suggestion> run() {
    int maxEdits =
        query.maxEdits() == SuggestQuery.EDITS_BY_LENGTH ? match.editsByLength() : query.maxEdits();
    List<String> tags = new Searcher(layers, meter).leadingTags(query.filter());
    List<Layer> topDown = layers.topDown();
    List<Suggestion> suggestions = new ArrayList<>(Math.min(query.limit(), Ranking.USUAL_PLACES));
    for (int edits = 0; ; edits++) {
      Matcher matcher = match.matcher(edits);
      // The base first: it most likely holds the best, which then prune the deltas.
      for (int i = topDown.size() - 1; i >= 0; i--) {
        search(topDown.get(i), tags, matcher, edits);
      }
      locator(matcher, edits).locateAll(ranking.round(), !matchedOtherTexts, suggestions);
      if (edits == maxEdits || !ranking.nextRound()) {
        return suggestions;
      }
    }
  }

  private MatchLocator locator(Matcher matcher, int edits) {
    return new MatchLocator(layers.options(), matcher, infix, edits, meter);
  }

  private void search(Layer layer, List<String> tags, Matcher matcher, int edits) {
    RankTable ranks = layer.ranks();
    byte[] literal = ranks == null ? null : matcher.literal();
    if (ranks != null && literal != null && expectedLeaves(layer) <= RankedLeaves.FEW) {
      RankTable.Matches matches = ranks.newMatches();
      forEachScope(layer, tags, matcher, (kind, scope) -> add(kind, scope, literal, matches));
      if (takeBest(matches, layer)) {
        return;
      }
    }
    forEachScope(
        layer, tags, matcher, (kind, scope) -> new Source(layer, kind, scope, edits).walk(matcher));
  }

  /** An empty scope stands for the primary trie. */
  private void forEachScope(
      Layer layer, List<String> tags, Matcher matcher, BiConsumer<Scope, byte[]> action) {
    if (tags.isEmpty()) {
      action.accept(Scope.TERM, Leaf.NO_VALUE);
    }
    if (layer.secondary().isEmpty()) {
      return;
    }
    for (String tag : tags) {
      action.accept(Scope.TERM, Scope.TERM.under(tag));
    }
    if (!matcher.matchesEverything()) {
      Scope.ALIAS.forEachLeadingTo(tags, action);
      if (infix != Infix.NONE) {
        Scope.INFIX.forEachLeadingTo(tags, action);
      }
    }
  }

  private void add(Scope kind, byte[] scope, byte[] literal, RankTable.Matches matches) {
    meter.spend(scope.length + literal.length);
    if (scope.length == 0) {
      matches.addEntries(literal);
    } else if (matches.addPointers(Scope.concat(scope, literal))) {
      matchedOtherTexts |= kind != Scope.TERM;
    }
  }

  /** False if so many of the best were refused that a walk must look further. */
  private boolean takeBest(RankTable.Matches matches, Layer layer) {
    int expected = expectedLeaves(layer);
    Leaf[] best = matches.best(expected, meter::spend);
    if (!mayRefuse(layer) && ranking.isEmpty()) {
      ranking.startWith(best);
      return true;
    }
    for (Leaf leaf : best) {
      if (ranking.hasRoomBelow(leaf) && isWanted(leaf, layer)) {
        ranking.add(leaf);
      }
    }
    return best.length < expected || !ranking.hasRoomBelow(best[expected - 1]);
  }

  private int expectedLeaves(Layer layer) {
    return mayRefuse(layer) ? query.limit() + query.limit() / 2 + SPARE_LEAVES : query.limit();
  }

  private boolean mayRefuse(Layer layer) {
    return query.distinct() || !query.filter().isEmpty() || layers.mayShadow(layer);
  }

  private boolean isWanted(Leaf leaf, Layer layer) {
    return !layers.isShadowed(leaf.key(), layer)
        && (query.filter().isEmpty() || query.filter().passes(EntryCodec.decode(leaf).tags()));
  }

  /** One scope of one layer, and the judge of the leaves found there. */
  private final class Source implements BestFirstWalk.Judge {
    private final Layer layer;
    private final Scope kind;
    private final byte[] scope;
    private final int edits;

    /** An empty {@code scope} stands for the primary trie. */
    Source(Layer layer, Scope kind, byte[] scope, int edits) {
      this.layer = layer;
      this.kind = kind;
      this.scope = scope;
      this.edits = edits;
    }

    void walk(Matcher matcher) {
      Trie trie = scope.length == 0 ? layer.primary() : layer.secondary();
      BestFirstWalk.run(new Selection(trie, scope, matcher), layer.primary(), this, meter);
    }

    @Override
    public double floor() {
      return ranking.floor();
    }

    @Override
    public int expectedLeaves() {
      return Suggester.this.expectedLeaves(layer);
    }

    @Override
    public boolean losesTie(byte[] path, int length) {
      return kind == Scope.TERM
          && length > scope.length
          && ranking.losesTie(path, scope.length, length);
    }

    @Override
    public int offer(byte[] key, Leaf leaf) {
      if (!ranking.hasRoomBelow(leaf)) {
        return ENOUGH;
      }
      if (!isWanted(leaf, layer) || (isCut(key) && !matchesInFull(leaf))) {
        return MORE;
      }
      ranking.add(leaf);
      matchedOtherTexts |= kind != Scope.TERM;
      if (!ranking.hasRoomBelow(leaf)) {
        return ENOUGH;
      }
      return query.distinct() && kind == Scope.TERM
          ? scope.length + PrimaryKeys.termLength(leaf.key())
          : MORE;
    }

    private boolean isCut(byte[] key) {
      return kind == Scope.INFIX && key[KeyText.end(key, scope.length)] == KeyText.CUT;
    }

    private boolean matchesInFull(Leaf leaf) {
      return locator(match.matcher(edits), edits).locate(leaf) != null;
    }
  }
}
