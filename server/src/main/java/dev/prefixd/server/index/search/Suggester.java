package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.relevance.RelevanceAnalyzer;
import dev.prefixd.server.index.relevance.SegmentReadings;
import dev.prefixd.server.index.relevance.TypedWords;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.words.Candidates;
import dev.prefixd.server.index.words.WordAnalyzer;
import dev.prefixd.server.index.words.WordQuery;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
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
  private final Segments segments;
  private final SuggestQuery query;
  private final StepCounter steps;
  private final Ranking ranking;
  private final TopEntries top;
  private boolean full;

  /** The sink gets the suggestions in rank order, and returns false when it wants no more. */
  public Suggester(
      Tries tries,
      Segments segments,
      SuggestQuery asked,
      StepCounter steps,
      Predicate<Suggestion> sink) {
    this.tries = tries;
    this.segments = segments;
    this.steps = steps;
    query = asked.in(tries.options().matching());
    ranking = rankingOf(query, tries.options());
    top = new TopEntries(query, tries, sink);
  }

  public void run() {
    if (!tries.options().matching().byWords()) {
      searchKeys(null);
    } else if (segments.analyzer() instanceof RelevanceAnalyzer analyzer) {
      searchRelevance(analyzer);
    } else {
      searchWords((WordAnalyzer) segments.analyzer());
    }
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

  /**
   * Matches whole texts from their starts: in the segments if they have a scoring, else in tries.
   */
  private void searchKeys(@Nullable Scoring scoring) {
    Folding folding = tries.options().folding();
    KeyMatch match = KeyMatch.of(query.match(), folding);
    Infix infix = match.allowsInfix() ? tries.options().infix() : Infix.NONE;
    if (ranking != Ranking.WEIGHT) {
      String text = query.match().text();
      KeyMatch exact = KeyMatch.whole(folding.key(text));
      if (folding != Folding.EXACT && Accents.areIn(text)) {
        searchKeys(exact, 0, Infix.NONE, other -> Accents.areSame(text, other), scoring);
      }
      searchKeys(exact, 0, Infix.NONE, null, scoring);
      if (ranking == Ranking.START_FIRST && infix != Infix.NONE) {
        searchKeys(match, 0, Infix.NONE, null, scoring);
      }
    }
    int maxEdits =
        query.maxEdits() == SuggestQuery.EDITS_BY_LENGTH ? match.editsByLength() : query.maxEdits();
    for (int edits = 0; edits <= maxEdits; edits++) {
      searchKeys(match, edits, infix, null, scoring);
    }
  }

  private void searchKeys(
      KeyMatch match,
      int edits,
      Infix infix,
      @Nullable Predicate<String> wantedText,
      @Nullable Scoring scoring) {
    if (!full) {
      Matcher matcher = match.matcher(edits);
      // A matcher serves one walk at a time, and the locator may be asked in the middle of one.
      Matcher second = matcher.literal() == null ? match.matcher(edits) : matcher;
      Locator locator = new MatchLocator(tries.options(), second, edits, infix, wantedText, steps);
      boolean decides = wantedText != null;
      search(
          scoring == null
              ? new TrieTier(
                  tries, query, top, matcher, infix != Infix.NONE, locator, decides, steps)
              : new NameTier(tries, segments, scoring, matcher, locator, decides));
    }
  }

  private void searchRelevance(RelevanceAnalyzer analyzer) {
    PointScoring scoring = new PointScoring(query, top, steps);
    TypedWords typed =
        isTyped()
            ? new TypedWords(query, analyzer, segments.vocabulary(), tries.entries().count(), steps)
            : null;
    if (typed == null || typed.size() == 0) {
      searchKeys(scoring);
      return;
    }
    @Nullable SegmentReadings[] shared = new SegmentReadings[segments.list().size()];
    search(new RelevanceTier(tries, segments, scoring, typed, false, shared));
    if (!full) {
      search(new RelevanceTier(tries, segments, scoring, typed, true, shared));
    }
  }

  private void searchWords(WordAnalyzer analyzer) {
    Scoring scoring = new WeightScoring(query, top, steps);
    WordQuery typed =
        isTyped() ? new WordQuery(query.match().text(), query.maxEdits(), analyzer) : null;
    if (typed == null || typed.size() == 0) {
      searchKeys(scoring);
      return;
    }
    if (ranking != Ranking.WEIGHT) {
      searchExactWords(typed, scoring);
    }
    if (ranking == Ranking.START_FIRST && !full) {
      KeyMatch start = KeyMatch.of(query.match(), Folding.WORDS);
      Matcher checker = start.matcher(0);
      WordLocator.TextFilter starts =
          (text, key) -> checker.matchEnd(key, 0, KeyText.end(key, 0)) >= 0;
      Locator locator = new WordLocator(typed, WordQuery.Closeness.PLAIN, starts, steps);
      search(new NameTier(tries, segments, scoring, start.matcher(0), locator, false));
    }
    @Nullable Candidates[] shared = new Candidates[segments.list().size()];
    for (WordQuery.Closeness way : WordQuery.Closeness.values()) {
      if (!full && way.edits() <= typed.maxEdits()) {
        search(new WordTier(tries, segments, scoring, typed, way, shared));
      }
    }
  }

  private void searchExactWords(WordQuery typed, Scoring scoring) {
    String typedText = query.match().text();
    WordLocator.TextFilter exact = (text, key) -> typed.isExactly(key);
    WordLocator.TextFilter spelledAlike =
        (text, key) -> typed.isExactly(key) && Accents.areSame(typedText, text);
    for (WordLocator.TextFilter wanted :
        Accents.areIn(typedText) ? List.of(spelledAlike, exact) : List.of(exact)) {
      for (WordQuery.Closeness way :
          List.of(WordQuery.Closeness.PLAIN, WordQuery.Closeness.LOOSE)) {
        Locator locator = new WordLocator(typed, way, wanted, steps);
        NameTier tier = new NameTier(tries, segments, scoring, typed.exactMatcher(), locator, true);
        search(tier);
        if (full || !tier.hasMatched()) {
          return;
        }
      }
    }
  }

  private boolean isTyped() {
    return query.match().kind() == Match.Kind.PREFIX;
  }

  private void search(Tier tier) {
    top.beginTier();
    tier.search();
    full = !top.endTier();
  }
}
