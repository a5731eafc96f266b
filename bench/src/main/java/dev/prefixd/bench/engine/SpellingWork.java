package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import io.gitlab.rxp90.jsymspell.SymSpell;
import io.gitlab.rxp90.jsymspell.SymSpellBuilder;
import io.gitlab.rxp90.jsymspell.Verbosity;
import io.gitlab.rxp90.jsymspell.api.SuggestItem;
import io.gitlab.rxp90.jsymspell.exceptions.NotInitializedException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** The best correction of a whole word: the heaviest of those that need the fewest edits. */
final class SpellingWork {
  /**
   * SymSpell keeps every word with up to two letters left out, and is meant for about this many.
   */
  private static final int MAX_WORDS = 80_000;

  private static final int MIN_LETTERS = 5;
  private static final int MAX_LETTERS = 20;
  private static final int MAX_EDITS = 2;

  private final Corpus words;
  private final Engine engine;
  private final String[] misspellings;

  /** The terms of equally good corrections may differ, so they are left out of the comparison. */
  private record Correction(int edits, double weight) {}

  SpellingWork(Fork fork) throws IOException {
    Corpus plain =
        fork.corpusWithout(
            term ->
                term.length() > MAX_LETTERS
                    || term.chars().anyMatch(c -> Character.isSurrogate((char) c)),
            "SymSpell gets no word of over 20 letters, or with one past U+FFFF");
    words = plain.heaviestFirst().range(0, MAX_WORDS).withRanksAsWeights();
    engine = fork.keep(Engine.loaded(words));
    Corpus longEnough = words.without(term -> term.length() < MIN_LETTERS);
    misspellings = Queries.misspellings(longEnough.size() > 0 ? longEnough : words);
  }

  Workload prepare(EngineSide side) {
    if (side == EngineSide.SPELLING) {
      return Workload.rotating(misspellings, this::ours);
    }
    SymSpell peer =
        new SymSpellBuilder()
            .setUnigramLexicon(
                words.hits().collect(Collectors.toMap(Hit::term, hit -> (long) hit.weight())))
            .setMaxDictionaryEditDistance(MAX_EDITS)
            // This port misses corrections of words that are longer than its prefix.
            .setPrefixLength(MAX_LETTERS + MAX_EDITS + 1)
            .createSymSpell();
    for (String typed : Agreement.sample(misspellings)) {
      check(peer, typed);
    }
    return Workload.rotating(misspellings, typed -> theirs(peer, typed, Verbosity.TOP));
  }

  /**
   * This port's fastest lookup, which is the one timed, may pass over a heavier word with as few
   * edits. So its complete lookup checks prefixd, and the fast one need only agree on the edits.
   */
  private void check(SymSpell peer, String typed) {
    List<Correction> best =
        ours(typed).stream()
            .map(found -> new Correction(found.edits(), found.entry().weight()))
            .toList();
    Agreement.same(
        "prefixd",
        typed,
        theirs(peer, typed, Verbosity.ALL).stream()
            .map(
                found ->
                    new Correction(found.getEditDistance(), found.getFrequencyOfSuggestionInDict()))
            .sorted(
                Comparator.comparingInt(Correction::edits)
                    .thenComparingDouble(found -> -found.weight()))
            .limit(1)
            .toList(),
        best);
    Agreement.same(
        "SymSpell",
        typed,
        best.stream().map(Correction::edits).toList(),
        theirs(peer, typed, Verbosity.TOP).stream()
            .map(SuggestItem::getEditDistance)
            .limit(1)
            .toList());
  }

  private List<Suggestion> ours(String typed) {
    return engine.suggest(
        new SuggestQuery(Match.whole(typed), TagFilter.NONE, 1, MAX_EDITS, false));
  }

  private static List<SuggestItem> theirs(SymSpell peer, String typed, Verbosity verbosity) {
    try {
      return peer.lookup(typed, verbosity);
    } catch (NotInitializedException e) {
      throw new BenchException("SymSpell has no words", e);
    }
  }
}
