package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static dev.prefixd.server.index.TestIndex.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StopCheck;
import java.util.List;
import java.util.function.Consumer;

/** Makes random writes and reads of an index and of its model, and fails if they ever differ. */
final class ModelCheck {
  private ModelCheck() {}

  /**
   * Makes one random write to the model, and returns the same for the index, with the check of its
   * answer. Each consumes one revision.
   */
  static Consumer<TestIndex> write(RandomData random, BruteForceIndex model) {
    int kind = random.below(40);
    if (kind < 20) {
      return put(random.some(random.oneIn(6) ? 40 : 4, random::entry), model);
    } else if (kind < 28) {
      List<EntryKey> keys = random.some(6, random::key);
      long deleted = keys.stream().filter(model::delete).count();
      return index -> assertEquals(deleted, index.delete(keys).count(), keys::toString);
    } else if (kind < 36) {
      Change.Increment increment = new Change.Increment(NAME, random.key(), random.weight());
      Entry left = model.increment(increment.key(), increment.delta());
      return index -> assertEquals(left, index.apply(increment).entry());
    } else if (kind < 38) {
      return deletePrefix(new Change.DeletePrefix(NAME, random.typed(), random.oneIn(4)), model);
    }
    return load(random.some(60, random::entry), random.oneIn(4), model);
  }

  /** Asks one random question of each kind, and returns how many entries the answers held. */
  static int read(RandomData random, BruteForceIndex model, View view) {
    assertEquals(model.entries().size(), view.stats().entries());
    EntryKey key = random.key();
    assertEquals(model.get(key), view.get(key));

    String text = random.typed();
    int count = model.search(SearchQuery.of(Match.prefix(text))).size();
    assertEquals(count, view.count(text), "count " + text);
    assertEquals(
        model.commonPrefix(text), view.commonPrefix(text, StopCheck.NONE), "common " + text);
    assertEquals(model.prefixesOf(text), list(view.prefixesOf(text, StopCheck.NONE)), "of " + text);

    SearchQuery search = random.searchQuery();
    List<Entry> entries = model.search(search);
    assertSame(entries, list(view.search(search, StopCheck.NONE)), search);
    int found = entries.size();
    for (int i = 0; i < 3; i++) {
      SuggestQuery suggest = random.suggestQuery();
      List<Suggestion> suggestions = model.suggest(suggest);
      List<Suggestion> answer = view.suggest(suggest, StopCheck.NONE);
      answer = new BruteForceRanking(model.options(), suggest).checkHighlights(answer);
      assertSame(suggestions, answer, suggest);
      found += suggestions.size();
    }
    return found;
  }

  private static Consumer<TestIndex> put(List<Entry> entries, BruteForceIndex model) {
    long created = entries.stream().filter(model::put).count();
    return index -> {
      Outcome outcome = index.put(entries);
      assertEquals(created, outcome.count(), "created");
      assertEquals(entries.size() - created, outcome.replaced(), "replaced");
    };
  }

  private static Consumer<TestIndex> deletePrefix(
      Change.DeletePrefix change, BruteForceIndex model) {
    if (model.matchesEverything(change.prefix()) && !change.all()) {
      return index -> assertThrows(RejectedException.class, () -> index.apply(change));
    }
    long deleted = model.deletePrefix(change.prefix());
    return index -> assertEquals(deleted, index.apply(change).count(), change::toString);
  }

  private static Consumer<TestIndex> load(
      List<Entry> entries, boolean replace, BruteForceIndex model) {
    if (replace) {
      model.clear();
    }
    entries.forEach(model::put);
    long distinct = entries.stream().map(Entry::key).distinct().count();
    return index -> assertEquals(distinct, index.load(entries, replace).count(), "loaded");
  }

  /** Reports the first difference, which is easier to read than two long lists. */
  static void assertSame(List<?> expected, List<?> actual, Object query) {
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      int at = i;
      assertEquals(
          i < expected.size() ? expected.get(i) : null,
          i < actual.size() ? actual.get(i) : null,
          () -> "result " + at + " of " + query);
    }
  }
}
