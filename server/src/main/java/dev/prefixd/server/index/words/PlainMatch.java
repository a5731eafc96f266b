package dev.prefixd.server.index.words;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Matches each typed word with the start of a different word of a text, perhaps with typos. */
final class PlainMatch {
  private PlainMatch() {}

  /**
   * A match with at most so many edits in all; null if there is none.
   *
   * @param key starts with the text's key text
   */
  static @Nullable Assignment find(WordQuery query, byte[] key, int edits, StepCounter steps) {
    Assignment exact = places(query, key, 0, steps);
    if (exact.solve()) {
      return exact;
    }
    if (edits == 0) {
      return null;
    }
    // At most two words have edits, so each choice of them is tried.
    Assignment one = places(query, key, 1, steps);
    Assignment two = edits > 1 ? places(query, key, 2, steps) : one;
    Assignment trial = new Assignment(query.size());
    for (int first = 0; first < query.size(); first++) {
      for (int second = first; second < (edits > 1 ? query.size() : first + 1); second++) {
        steps.spend(query.size());
        for (int word = 0; word < query.size(); word++) {
          boolean edited = word == first || word == second;
          trial.copyWord(word, !edited ? exact : first == second ? two : one);
        }
        if (trial.solve()) {
          return trial;
        }
      }
    }
    return null;
  }

  /** Where each typed word matches within so many edits, or within as many as it is allowed. */
  private static Assignment places(WordQuery query, byte[] key, int edits, StepCounter steps) {
    Assignment places = new Assignment(query.size());
    int position = 0;
    for (int from = 0; !KeyText.endsText(key[from]); ) {
      int to = from;
      int length = 0;
      for (; key[to] != KeyText.SPACE && !KeyText.endsText(key[to]); to++) {
        length += KeyText.continues(key[to]) ? 0 : 1;
      }
      steps.spend(1);
      for (int word = 0; word < query.size(); word++) {
        int allowed = edits == 0 ? 0 : Math.min(edits, query.editsAllowed(word));
        int end = places.hasEnough(word) ? -1 : matchEnd(query, word, allowed, key, from, to);
        if (end >= 0) {
          places.offer(word, position, position, position + KeyText.codePoints(key, from, end));
        }
      }
      position += length + 1;
      from = key[to] == KeyText.SPACE ? to + 1 : to;
    }
    return places;
  }

  /** Where the match of a typed word with the word {@code key[from, to)} ends; -1 if none. */
  private static int matchEnd(WordQuery query, int word, int edits, byte[] key, int from, int to) {
    if (edits > 0) {
      byte[] alone = Arrays.copyOfRange(key, from, to + 1);
      alone[to - from] = Trie.END;
      int end = query.typoMatcher(word, edits).matchEnd(alone, 0, to - from);
      return end < 0 ? -1 : from + end;
    }
    int start = query.starts[word];
    int length = query.starts[word + 1] - start;
    if (query.isWhole(word) ? to - from != length : to - from < length) {
      return -1;
    }
    for (int i = 0; i < length; i++) {
      if (key[from + i] != query.joined[start + i]) {
        return -1;
      }
    }
    return from + length;
  }
}
