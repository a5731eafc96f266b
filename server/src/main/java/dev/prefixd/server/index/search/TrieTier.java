package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.index.keys.References;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.index.keys.TagScopes;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.MatchingEdges;
import dev.prefixd.server.query.Pruning;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Shortcuts;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.rank.BestFirst;
import dev.prefixd.server.trie.rank.BestFirst.Wanted;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries of an exact or folded index with a text that a {@link Matcher} accepts. It finds the
 * matching subtrees in every scope that the query covers, and ranks them.
 */
final class TrieTier implements Tier {
  /** Roughly the nodes that it takes to reach a leaf and judge it. */
  private static final int STEPS_PER_LEAF = 8;

  /** From so many {@code any_tags} on, the best entries of all are likely to have one. */
  private static final int MANY_TAGS = 24;

  private static final byte[] ALIASES =
      SecondaryKeys.scope(SecondaryKeys.ALIAS, TagScopes.UNTAGGED);
  private static final byte[] INFIXES =
      SecondaryKeys.scope(SecondaryKeys.INFIX, TagScopes.UNTAGGED);

  private final Tries tries;
  private final SuggestQuery query;
  private final TopEntries top;
  private final Matcher matcher;
  private final byte @Nullable [] literal;
  private final boolean infix;
  private final Locator locator;
  private final boolean locatorDecides;
  private final StepCounter steps;
  private final boolean readsTexts;

  /** The least that the entries now being searched for are boosted by. */
  private double factor = 1;

  /** Null until a search finds a subtree. */
  private @Nullable BestFirst ranking;

  /** How many more leaves the current search may judge; negative once it has given up. */
  private long leavesLeft;

  /**
   * Describes a tier.
   *
   * @param infix whether a match may start inside a text
   * @param locatorDecides whether the locator may refuse what the matcher accepts
   */
  TrieTier(
      Tries tries,
      SuggestQuery query,
      TopEntries top,
      Matcher matcher,
      boolean infix,
      Locator locator,
      boolean locatorDecides,
      StepCounter steps) {
    this.tries = tries;
    this.query = query;
    this.top = top;
    this.matcher = matcher;
    literal = matcher.literal();
    this.infix = infix;
    this.locator = locator;
    this.locatorDecides = locatorDecides;
    this.steps = steps;
    readsTexts = (infix || tries.hasAliases()) && !matcher.matchesEverything();
  }

  /**
   * Each boost is a search of its own, among the entries that have its tag. An entry with a larger
   * factor as well is found when that has its turn.
   */
  @Override
  public void search() {
    for (Boost boost : query.boosts()) {
      factor = boost.factor();
      search(query.filter().and(boost.tag()));
    }
    factor = 1;
    search(query.filter());
  }

  private void search(TagFilter narrowed) {
    if (!TagScopes.narrows(narrowed)) {
      searchAll(Long.MAX_VALUE);
    } else if (!searchAllFirst(narrowed)) {
      leavesLeft = Long.MAX_VALUE;
      for (byte[] scope : TagScopes.covering(narrowed, tries)) {
        new Scope(tries.tags(), scope).collect();
        collectTexts(scope);
      }
      collectTexts(TagScopes.ANY_TAG);
      rank();
    }
  }

  /**
   * One of the {@link Shortcuts}. Each of the {@code any_tags} costs a seek, which is about what a
   * leaf costs. So it first spends a leaf for each on the best entries of all, and says whether
   * that was enough. If not, the query costs at most twice what it would have.
   */
  private boolean searchAllFirst(TagFilter filter) {
    return Shortcuts.enabled()
        && filter.all().isEmpty()
        && filter.any().size() >= MANY_TAGS
        && searchAll(filter.any().size());
  }

  /** Searches the entries whatever their tags. False if that takes more than so many leaves. */
  private boolean searchAll(long maxLeaves) {
    leavesLeft = maxLeaves;
    new Scope(tries.entries(), Leaf.NO_VALUE).collect();
    collectTexts(ALIASES, INFIXES);
    rank();
    return leavesLeft >= 0;
  }

  /**
   * Whether an entry that ranks as this one does, or below it, could still find a place.
   *
   * @param orderedBytes entries of one weight come in the order of so many bytes of their keys
   */
  private boolean hasRoomFrom(double weight, byte[] key, int orderedBytes) {
    double score = Boosting.boosted(weight, factor);
    if (score != top.bar()) {
      return score > top.bar();
    }
    byte[] lastKey = top.worstKey();
    return Leaf.compareRank(score, key, score, lastKey) < 0
        || !Boosting.keepsOrderBelow(weight, factor)
        || (Math.min(key.length, lastKey.length) > orderedBytes
            && Arrays.equals(key, 0, orderedBytes, lastKey, 0, orderedBytes));
  }

  private double scoreOf(double weight, List<String> tags) {
    double largest = 1;
    for (int i = 0; i < query.boosts().size(); i++) {
      Boost boost = query.boosts().get(i);
      largest = tags.contains(boost.tag()) ? Math.max(largest, boost.factor()) : largest;
    }
    return Boosting.boosted(weight, largest);
  }

  private BestFirst ranking() {
    if (ranking == null) {
      ranking = new BestFirst();
    }
    return ranking;
  }

  private void rank() {
    if (ranking != null) {
      ranking.run();
      ranking.close();
      ranking = null;
    }
  }

  private void collectTexts(byte[] tagScope) {
    if (readsTexts) {
      collectTexts(
          SecondaryKeys.scope(SecondaryKeys.ALIAS, tagScope),
          SecondaryKeys.scope(SecondaryKeys.INFIX, tagScope));
    }
  }

  private void collectTexts(byte[] aliases, byte[] infixes) {
    if (readsTexts && tries.hasAliases()) {
      new Scope(tries.texts(), aliases).collect();
    }
    if (readsTexts && infix) {
      new Scope(tries.texts(), infixes).collect();
    }
  }

  /** The keys of one trie that start with some bytes, and the judge of the leaves found there. */
  private final class Scope implements BestFirst.Judge, Pruning {
    private final Trie trie;
    private final byte[] prefix;

    /** Whether its keys go on with a primary key, and not with an alias or an infix. */
    private final boolean terms;

    private int groupLength;

    Scope(Trie trie, byte[] prefix) {
      this.trie = trie;
      this.prefix = prefix;
      terms = trie.ties() == null;
    }

    /** Hands the matching subtrees to the ranking. */
    void collect() {
      if (literal != null) {
        steps.spend(1 + literal.length);
        byte[] start = prefix.length == 0 ? literal : SecondaryKeys.concat(prefix, literal);
        Descent descent = new Descent(trie);
        if (descent.follow(start, 0, start.length)) {
          ranking().add(this, descent, start);
        }
      } else if (prefix.length == 0 || trie.count(prefix) > 0) {
        MatchingEdges edges = new MatchingEdges(new Selection(trie, prefix, matcher), steps);
        while (edges.next(this)) {
          ranking().add(this, edges.path());
          // Ranking it at once raises the floor, which prunes the rest of the walk.
          ranking().run();
        }
      }
    }

    @Override
    public Trie trie() {
      return trie;
    }

    @Override
    public int skipped() {
      return prefix.length;
    }

    @Override
    public double floor() {
      return leavesLeft < 0 ? Double.POSITIVE_INFINITY : Boosting.leastWeight(top.bar(), factor);
    }

    @Override
    public boolean losesTie(byte[] path, int length) {
      return terms
          && length > prefix.length
          && top.isFull()
          && factor == 1
          && Arrays.compareUnsigned(
                  path, prefix.length, length, top.worstKey(), 0, top.worstKey().length)
              > 0;
    }

    @Override
    public Wanted offer(byte[] keys, int from, int to, double weight, byte[] value) {
      if (--leavesLeft < 0) {
        return Wanted.NONE;
      }
      steps.spend(STEPS_PER_LEAF);
      int nameAt = terms ? from + prefix.length : KeyText.end(keys, from + prefix.length) + 1;
      byte[] name = Arrays.copyOfRange(keys, nameAt, to);
      int orderedBytes = readsTexts ? References.ORDERED_BYTES : Integer.MAX_VALUE;
      if (!hasRoomFrom(weight, name, orderedBytes)) {
        return Wanted.NONE;
      }
      Leaf entry =
          nameAt == from ? new Leaf(name, weight, value) : entryOf(name, weight, keys[nameAt - 1]);
      List<String> tags =
          query.filter().isEmpty() && query.boosts().isEmpty()
              ? List.of()
              : EntryLeaves.tags(entry.value());
      if (!query.filter().passes(tags)) {
        return Wanted.ANY;
      }
      boolean unsure = locatorDecides || (!terms && keys[nameAt - 1] == KeyText.CUT);
      // A literal at the start of a term is located for next to nothing, and most cheaply now.
      boolean now = unsure || (terms && literal != null);
      Suggestion located = now ? locator.locate(entry, terms) : null;
      if (now && located == null) {
        return Wanted.ANY;
      }
      top.add(entry, scoreOf(weight, tags), locator, located);
      if (!hasRoomFrom(weight, name, orderedBytes)) {
        return Wanted.NONE;
      }
      if (!query.distinct() || !Boosting.keepsOrderBelow(weight, factor)) {
        return Wanted.ANY;
      }
      groupLength =
          nameAt - from + (terms ? PrimaryKeys.termLength(name) : References.termLength(name));
      return Wanted.OTHER_GROUPS;
    }

    @Override
    public int groupLength() {
      return groupLength;
    }

    private Leaf entryOf(byte[] name, double weight, byte textEnd) {
      byte[] primaryKey = terms ? name : References.primaryKey(name, trie);
      return !terms && textEnd == SecondaryKeys.BARE
          ? new Leaf(primaryKey, weight, Leaf.NO_VALUE)
          : tries.entry(primaryKey);
    }
  }
}
