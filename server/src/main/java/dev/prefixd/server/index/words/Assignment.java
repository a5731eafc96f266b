package dev.prefixd.server.index.words;

import java.util.Arrays;

/**
 * Gives each typed word a place of its own in a text, out of the places where it matches.
 *
 * <p>That is a bipartite matching, found by augmenting paths. With n typed words, n places for each
 * are enough: the other words can take only n - 1 of them. So the work is at most n cubed.
 */
final class Assignment {
  private static final int NONE = -1;

  private final int words;

  /** For each typed word, up to {@link #words} triples: a place, and the span that matched. */
  private final int[] options;

  private final int[] counts;

  /** For each typed word, the option that it has. */
  private final int[] chosen;

  Assignment(int words) {
    this.words = words;
    options = new int[words * words * 3];
    counts = new int[words];
    chosen = new int[words];
  }

  /** Forgets all the places that were offered. */
  void clear() {
    Arrays.fill(counts, 0);
  }

  /** Whether more places would add nothing for this word. */
  boolean hasEnough(int word) {
    return counts[word] == words;
  }

  /** Offers a place, the preferred ones first. The span is in code points of the key. */
  void offer(int word, int place, int start, int end) {
    for (int option = 0; option < counts[word]; option++) {
      if (options[at(word, option)] == place) {
        return;
      }
    }
    if (!hasEnough(word)) {
      int at = at(word, counts[word]++);
      options[at] = place;
      options[at + 1] = start;
      options[at + 2] = end;
    }
  }

  /** Replaces one word's places with those that it has in another assignment. */
  void copyWord(int word, Assignment from) {
    counts[word] = from.counts[word];
    System.arraycopy(from.options, at(word, 0), options, at(word, 0), counts[word] * 3);
  }

  /** Whether every word can have a place. If so, {@link #start} and {@link #end} tell which. */
  boolean solve() {
    Arrays.fill(chosen, NONE);
    for (int word = 0; word < words; word++) {
      if (place(word, 0) >= 0) {
        return false;
      }
    }
    return true;
  }

  int size() {
    return words;
  }

  int start(int word) {
    return options[at(word, chosen[word]) + 1];
  }

  int end(int word) {
    return options[at(word, chosen[word]) + 2];
  }

  /**
   * Finds a word a free place, or one whose holder can move.
   *
   * @param tried a bit for each word that has been asked to move already
   * @return -1 on success, and otherwise {@code tried} with the words that were asked meanwhile
   */
  private int place(int word, int tried) {
    int asked = tried | 1 << word;
    for (int option = 0; option < counts[word]; option++) {
      if (holderOf(options[at(word, option)]) == NONE) {
        chosen[word] = option;
        return -1;
      }
    }
    for (int option = 0; option < counts[word]; option++) {
      int holder = holderOf(options[at(word, option)]);
      if ((asked >>> holder & 1) == 0) {
        asked = place(holder, asked);
        if (asked < 0) {
          chosen[word] = option;
          return -1;
        }
      }
    }
    return asked;
  }

  private int holderOf(int place) {
    for (int word = 0; word < words; word++) {
      if (chosen[word] != NONE && options[at(word, chosen[word])] == place) {
        return word;
      }
    }
    return NONE;
  }

  private int at(int word, int option) {
    return (word * words + option) * 3;
  }
}
