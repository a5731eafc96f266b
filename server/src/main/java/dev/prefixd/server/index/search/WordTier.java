package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.words.Candidates;
import dev.prefixd.server.index.words.Postings;
import dev.prefixd.server.index.words.Segment;
import dev.prefixd.server.index.words.WordIndex;
import dev.prefixd.server.index.words.WordQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Leaf;

/** The entries of a word index that match the typed words in one way. */
final class WordTier implements Tier {
  /** Roughly the nodes that reading an entry is worth. */
  private static final int STEPS_PER_ENTRY = 4;

  private final Tries tries;
  private final WordIndex index;
  private final WordQuery query;
  private final WordQuery.Way way;
  private final Locator locator;
  private final StepCounter steps;

  WordTier(Tries tries, WordIndex index, WordQuery query, WordQuery.Way way, StepCounter steps) {
    this.tries = tries;
    this.index = index;
    this.query = query;
    this.way = way;
    this.locator = new WordLocator(query, way, (text, key) -> true, steps);
    this.steps = steps;
  }

  @Override
  public Locator locator() {
    return locator;
  }

  @Override
  public void search(TagFilter narrowed, TopEntries top) {
    for (Segment segment : index.segments()) {
      if (segment.bestWeight() >= top.floor()) {
        search(segment, narrowed, top);
      }
    }
  }

  private void search(Segment segment, TagFilter narrowed, TopEntries top) {
    // Postings say that an entry has each word somewhere, but not that one text has them all.
    boolean unsure = query.size() > 1 || way != WordQuery.Way.PLAIN;
    Postings candidates = Candidates.of(segment, query, way, narrowed, top.isDistinct(), steps);
    for (int number = candidates.advance(0);
        number != Postings.END;
        number = candidates.advance(number + 1)) {
      steps.spend(STEPS_PER_ENTRY);
      Leaf entry = segment.entry(number, tries);
      if (!top.hasRoomFrom(entry.weight(), entry.key(), Integer.MAX_VALUE)) {
        return;
      }
      if (top.passes(entry) && !top.hasBetterOf(entry)) {
        Suggestion located = unsure ? locator.locate(entry, false) : null;
        if (located != null || !unsure) {
          top.add(entry, located);
        }
      }
      if (!top.hasRoomFrom(entry.weight(), entry.key(), Integer.MAX_VALUE)) {
        return;
      }
    }
  }
}
