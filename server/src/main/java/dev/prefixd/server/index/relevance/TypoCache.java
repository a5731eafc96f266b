package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.segment.Vocabulary;
import dev.prefixd.server.query.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Typos} of recent words. Each keystroke repeats the words before it, and their walks
 * are most of its cost. Threads race on the slots without harm, since what they hold is immutable.
 */
final class TypoCache {
  private static final int SLOTS = 1 << 10;

  /** Keeps the whole cache within a few megabytes. */
  private static final int MAX_WORDS = 64;

  private record Key(long vocabulary, String typed, int edits, boolean unfinished, long above) {}

  private record Slot(Key key, Typos typos) {}

  private static final @Nullable Slot[] RECENT = new Slot[SLOTS];

  private TypoCache() {}

  /** As {@link Typos#find}. */
  static Typos find(
      Vocabulary words,
      String typed,
      int edits,
      boolean unfinished,
      long above,
      StepCounter steps) {
    Key key = new Key(words.version(), typed, edits, unfinished, above);
    int place = key.hashCode() & (SLOTS - 1);
    Slot slot = RECENT[place];
    if (slot != null && slot.key.equals(key)) {
      return slot.typos;
    }
    Typos typos = Typos.find(words.trie(), typed, edits, unfinished, above, steps);
    if (typos.size() <= MAX_WORDS) {
      RECENT[place] = new Slot(key, typos);
    }
    return typos;
  }
}
