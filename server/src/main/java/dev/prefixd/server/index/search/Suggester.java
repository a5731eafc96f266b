package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.words.WordIndex;
import dev.prefixd.server.index.words.WordQuery;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.Accents;
import dev.prefixd.server.text.Folding;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers one {@link SuggestQuery}.
 *
 * <p>Whatever outranks weight divides the matches into {@linkplain Tier tiers}, which are searched
 * in order until the list is full. A tier that leaves room has found all its matches, so whatever
 * the next one finds anew belongs to just that one.
 */
public final class Suggester {
  private final Tries tries;
  private final WordIndex words;
  private final SuggestQuery query;
  private final StepCounter steps;
  private final Ranking ranking;
  private final TopEntries top;
  private boolean full;

  public Suggester(Tries tries, WordIndex words, SuggestQuery query, StepCounter steps) {
    this.tries = tries;
    this.words = words;
    this.query = query.in(tries.options().matching());
    this.steps = steps;
    ranking = rankingOf(query, tries.options());
    top = new TopEntries(query);
  }

  public List<Suggestion> run() {
    boolean byWords =
        tries.options().matching() == Matching.WORDS && query.match().kind() == Match.Kind.PREFIX;
    WordQuery typed =
        byWords ? new WordQuery(query.match().text(), query.maxEdits(), words.synonyms()) : null;
    if (typed != null && typed.size() > 0) {
      searchWords(typed);
    } else {
      searchKeys();
    }
    return top.suggestions();
  }

  /** A pattern has no typed key for a match to equal, and a blank text would favour empty keys. */
  private static Ranking rankingOf(SuggestQuery query, IndexOptions options) {
    Ranking usual = options.matching() == Matching.WORDS ? Ranking.EXACT_FIRST : Ranking.WEIGHT;
    Ranking asked = query.ranking() == Ranking.DEFAULT ? usual : query.ranking();
    return asked == Ranking.WEIGHT
            || query.match().kind() == Match.Kind.PATTERN
            || query.match().text().isBlank()
        ? Ranking.WEIGHT
        : asked;
  }

  private void searchKeys() {
    Folding folding = tries.options().folding();
    KeyMatch match = KeyMatch.of(query.match(), folding);
    Infix infix = match.allowsInfix() ? tries.options().infix() : Infix.NONE;
    if (ranking != Ranking.WEIGHT) {
      String text = query.match().text();
      KeyMatch exact = KeyMatch.whole(folding.key(text));
      if (folding != Folding.EXACT && Accents.areIn(text)) {
        searchKeys(exact, 0, Infix.NONE, other -> Accents.areSame(text, other));
      }
      searchKeys(exact, 0, Infix.NONE, null);
      if (ranking == Ranking.START_FIRST && infix != Infix.NONE) {
        searchKeys(match, 0, Infix.NONE, null);
      }
    }
    int maxEdits =
        query.maxEdits() == SuggestQuery.EDITS_BY_LENGTH ? match.editsByLength() : query.maxEdits();
    for (int edits = 0; edits <= maxEdits; edits++) {
      searchKeys(match, edits, infix, null);
    }
  }

  private void searchKeys(
      KeyMatch match, int edits, Infix infix, @Nullable Predicate<String> wantedText) {
    if (!full) {
      Matcher matcher = match.matcher(edits);
      // A matcher serves one walk at a time, and the locator may be asked in the middle of one.
      Matcher second = matcher.literal() == null ? match.matcher(edits) : matcher;
      Locator locator = new MatchLocator(tries.options(), second, edits, infix, wantedText, steps);
      search(new TrieTier(tries, matcher, infix != Infix.NONE, locator, wantedText != null, steps));
    }
  }

  private void searchWords(WordQuery typed) {
    if (ranking != Ranking.WEIGHT) {
      searchExactWords(typed);
    }
    if (ranking == Ranking.START_FIRST && !full) {
      KeyMatch start = KeyMatch.of(query.match(), Folding.WORDS);
      Matcher checker = start.matcher(0);
      WordLocator.TextFilter starts =
          (text, key) -> checker.matchEnd(key, 0, KeyText.end(key, 0)) >= 0;
      Locator locator = new WordLocator(typed, WordQuery.Way.PLAIN, starts, steps);
      search(new TrieTier(tries, start.matcher(0), false, locator, false, steps));
    }
    for (WordQuery.Way way : WordQuery.Way.values()) {
      if (!full && way.edits() <= typed.maxEdits()) {
        search(new WordTier(tries, words, typed, way, steps));
      }
    }
  }

  /** The tries hold whole texts, so they serve these tiers without reading any postings. */
  private void searchExactWords(WordQuery typed) {
    String typedText = query.match().text();
    WordLocator.TextFilter exact = (text, key) -> typed.isExactly(key);
    WordLocator.TextFilter spelledAlike =
        (text, key) -> typed.isExactly(key) && Accents.areSame(typedText, text);
    for (WordLocator.TextFilter wanted :
        Accents.areIn(typedText) ? List.of(spelledAlike, exact) : List.of(exact)) {
      for (WordQuery.Way way : List.of(WordQuery.Way.PLAIN, WordQuery.Way.LOOSE)) {
        Locator locator = new WordLocator(typed, way, wanted, steps);
        TrieTier tier = new TrieTier(tries, typed.exactMatcher(), false, locator, true, steps);
        search(tier);
        if (full || !tier.hasMatched()) {
          return;
        }
      }
    }
  }

  /** Each boost is a search of its own, among the entries that have its tag. */
  private void search(Tier tier) {
    top.beginTier();
    TagFilter filter = query.filter();
    for (Boost boost : query.boosts()) {
      top.expectFactor(boost.factor());
      tier.search(filter.and(boost.tag()), top);
    }
    top.expectFactor(1);
    tier.search(filter, top);
    full = !top.endTier(tier.locator());
  }
}
