package dev.prefixd.server.index;

import static dev.prefixd.server.index.Examples.matched;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.Accents;
import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Ranks entries as docs/reference/matching-rules.md says, by sorting every match of every text. */
final class BruteForceRanking {
  private static final int SPELLED_ALIKE = 0;
  private static final int EXACT = 1;
  private static final int AT_START = 2;
  private static final int OTHER = 3;

  private record Way(Suggestion suggestion, int row, boolean loose) {
    static final Comparator<Way> ORDER =
        Comparator.<Way>comparingInt(way -> way.suggestion.edits())
            .thenComparingInt(Way::row)
            .thenComparing(Way::loose);
  }

  private final IndexOptions options;
  private final SuggestQuery query;
  private final Folding folding;
  private final String typed;
  private final BruteForceWords words;

  BruteForceRanking(IndexOptions options, SuggestQuery query) {
    this.options = options;
    this.query = query.in(options.matching());
    folding = options.folding();
    typed = query.match().text();
    words = new BruteForceWords(typed, this.query.maxEdits(), options.synonyms());
  }

  /**
   * The engine's answer in the form that {@link #rank} gives. Typed words may have several best
   * places, so their highlights are checked here, and not compared with one choice.
   */
  List<Suggestion> checkHighlights(List<Suggestion> answer) {
    if (!isByWords()) {
      return answer;
    }
    List<Suggestion> checked = new ArrayList<>();
    for (Suggestion found : answer) {
      String text = found.alias().isEmpty() ? found.entry().term() : found.alias();
      assertTrue(
          words.hasHighlights(new BruteForceKey(text), found.highlights()),
          () -> "the highlights of " + found + " for " + query);
      checked.add(matched(found.entry(), found.edits(), found.alias(), 0, 0));
    }
    return checked;
  }

  private boolean isByWords() {
    return options.matching() == Matching.WORDS
        && query.match().kind() == Match.Kind.PREFIX
        && !folding.key(typed).isEmpty();
  }

  /** Takes the entries that pass the filter, in entry order. */
  List<Suggestion> rank(Stream<Entry> entries) {
    BruteForceMatch match =
        new BruteForceMatch(query.match(), query.maxEdits(), folding, options.infix());
    Set<String> terms = new HashSet<>();
    // Of equals, min keeps the first: the term before the aliases, and early before late. The sort
    // is stable, so ties stay in entry order.
    return entries
        .flatMap(
            entry ->
                Stream.concat(Stream.of(""), entry.aliases().stream())
                    .flatMap(
                        alias ->
                            isByWords() ? waysByWords(entry, alias) : ways(match, entry, alias))
                    .min(Way.ORDER)
                    .stream())
        .sorted(Way.ORDER.thenComparingDouble(way -> -score(way.suggestion.entry())))
        .map(Way::suggestion)
        .filter(suggestion -> !query.distinct() || terms.add(suggestion.entry().term()))
        .skip(query.offset())
        .limit(query.limit())
        .toList();
  }

  private Stream<Way> ways(BruteForceMatch match, Entry entry, String alias) {
    int row = row(alias.isEmpty() ? entry.term() : alias);
    return match.ways(entry, alias).stream().map(found -> new Way(found, row, false));
  }

  private Stream<Way> waysByWords(Entry entry, String alias) {
    String text = alias.isEmpty() ? entry.term() : alias;
    BruteForceKey key = new BruteForceKey(text);
    int edits = words.plainEdits(key);
    boolean loose = edits != 0 && words.matchesLoosely(key);
    return edits < 0 && !loose
        ? Stream.empty()
        : Stream.of(new Way(matched(entry, loose ? 0 : edits, alias, 0, 0), row(text), loose));
  }

  private int row(String text) {
    Ranking ranking = query.ranking();
    if (ranking == Ranking.WEIGHT
        || (ranking == Ranking.DEFAULT && options.matching() != Matching.WORDS)
        || query.match().kind() == Match.Kind.PATTERN
        || typed.isBlank()) {
      return OTHER;
    }
    String key = folding.key(text);
    String ignored = isByWords() ? " " : "";
    if (key.replace(ignored, "").equals(folding.key(typed).replace(ignored, ""))) {
      return Accents.areIn(typed) && Accents.areSame(typed, text) ? SPELLED_ALIKE : EXACT;
    }
    boolean atStart =
        (folding == Folding.EXACT ? key : key + " ").startsWith(folding.prefixKey(typed));
    return ranking == Ranking.START_FIRST && query.match().kind() == Match.Kind.PREFIX && atStart
        ? AT_START
        : OTHER;
  }

  private double score(Entry entry) {
    double factor =
        query.boosts().stream()
            .filter(boost -> entry.tags().contains(boost.tag()))
            .mapToDouble(Boost::factor)
            .max()
            .orElse(1);
    return entry.weight() > 0 ? entry.weight() * factor : entry.weight();
  }
}
