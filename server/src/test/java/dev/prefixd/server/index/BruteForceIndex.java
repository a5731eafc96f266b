package dev.prefixd.server.index;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/**
 * What an index must answer, by scanning a sorted map. It shares only the text package with the
 * engine.
 */
final class BruteForceIndex {
  private static final Comparator<int[]> CODE_POINTS = Arrays::compare;

  /** An entry's place in entry order. */
  private static final class Place {
    static final Comparator<Place> ORDER =
        Comparator.<Place, int[]>comparing(place -> place.key, CODE_POINTS)
            .thenComparing(place -> place.term, CODE_POINTS)
            .thenComparing(place -> place.id, CODE_POINTS);

    final int[] key;
    final int[] term;
    final int[] id;

    Place(Folding folding, EntryKey entry) {
      key = folding.key(entry.term()).codePoints().toArray();
      term = entry.term().codePoints().toArray();
      id = entry.id().codePoints().toArray();
    }
  }

  private final IndexOptions options;
  private final Folding folding;
  private final TreeMap<Place, Entry> entries = new TreeMap<>(Place.ORDER);

  BruteForceIndex(IndexOptions options) {
    this.options = options;
    folding = options.folding();
  }

  BruteForceIndex copy() {
    BruteForceIndex copy = new BruteForceIndex(options);
    copy.entries.putAll(entries);
    return copy;
  }

  IndexOptions options() {
    return options;
  }

  Collection<Entry> entries() {
    return entries.values();
  }

  Entry get(EntryKey key) {
    return entries.get(place(key));
  }

  /** True if the entry is new. */
  boolean put(Entry entry) {
    return entries.put(place(entry.key()), entry) == null;
  }

  boolean delete(EntryKey key) {
    return entries.remove(place(key)) != null;
  }

  long deletePrefix(String prefix) {
    List<Entry> doomed = search(SearchQuery.of(Match.prefix(prefix)));
    doomed.forEach(entry -> delete(entry.key()));
    return doomed.size();
  }

  Entry increment(EntryKey key, double delta) {
    Entry old = get(key);
    put(old == null ? Entry.of(key.term(), key.id(), delta) : old.withWeight(old.weight() + delta));
    return get(key);
  }

  void clear() {
    entries.clear();
  }

  boolean matchesEverything(String prefix) {
    return folding.prefixKey(prefix).isEmpty();
  }

  List<Entry> search(SearchQuery query) {
    BruteForceMatch match = new BruteForceMatch(query.match(), 0, folding, Infix.NONE);
    int direction = query.descending() ? -1 : 1;
    int[] startKey = folding.key(query.startAt()).codePoints().toArray();
    Place after = query.after() == null ? null : place(query.after());
    List<Entry> found = new ArrayList<>();
    (query.descending() ? entries.descendingMap() : entries)
        .forEach(
            (place, entry) -> {
              if ((query.startAt().isEmpty()
                      || direction * Arrays.compare(place.key, startKey) >= 0)
                  && (after == null || direction * Place.ORDER.compare(place, after) > 0)
                  && passes(query.filter(), entry)
                  && !match.ways(entry, "").isEmpty()) {
                found.add(entry);
              }
            });
    return found;
  }

  List<Suggestion> suggest(SuggestQuery query) {
    if (options.matching() == Matching.RELEVANCE) {
      return new BruteForceRelevance(options, query, entries.values())
          .rank(entries.values().stream().filter(entry -> passes(query.filter(), entry)));
    }
    return new BruteForceRanking(options, query)
        .rank(entries.values().stream().filter(entry -> passes(query.filter(), entry)));
  }

  BruteForceIndex with(IndexOptions others) {
    BruteForceIndex updated = new BruteForceIndex(others);
    entries.values().forEach(updated::put);
    return updated;
  }

  List<Entry> prefixesOf(String text) {
    String textKey = folding.key(text);
    return entries.values().stream()
        .filter(entry -> textKey.startsWith(folding.key(entry.term())))
        .sorted(Comparator.comparingInt(entry -> -folding.key(entry.term()).length()))
        .toList();
  }

  String commonPrefix(String prefix) {
    List<Entry> matches = search(SearchQuery.of(Match.prefix(prefix)));
    if (matches.isEmpty()) {
      return "";
    }
    int[] first = place(matches.get(0).key()).key;
    int shared = Integer.MAX_VALUE;
    for (Entry other : matches) {
      int mismatch = Arrays.mismatch(first, place(other.key()).key);
      shared = mismatch < 0 ? shared : Math.min(shared, mismatch);
    }
    String term = matches.get(0).term();
    return shared == Integer.MAX_VALUE
        ? term
        : term.substring(0, term.offsetByCodePoints(0, folding.sourceEndDown(term, shared)));
  }

  private Place place(EntryKey key) {
    return new Place(folding, key);
  }

  private static boolean passes(TagFilter filter, Entry entry) {
    return filter.all().stream().allMatch(entry.tags()::contains)
        && filter.none().stream().noneMatch(entry.tags()::contains)
        && (filter.any().isEmpty() || filter.any().stream().anyMatch(entry.tags()::contains));
  }
}
