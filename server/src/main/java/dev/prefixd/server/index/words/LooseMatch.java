package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.WordText;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Matches the typed words with a text that is read without its spaces.
 *
 * <p>A typed word may start at any part of a word, or where the typed word before it ends, and runs
 * on from there over separators. The text is read once as it is, and once with its umlauts in two
 * letters. A typed word may also stand for a whole word that is its synonym. No two typed words may
 * start at the same place.
 */
final class LooseMatch {
  private final WordQuery query;
  private final WordText text;
  private final StepCounter steps;
  private final Assignment places;

  private LooseMatch(WordQuery query, WordText text, StepCounter steps) {
    this.query = query;
    this.text = text;
    this.steps = steps;
    places = new Assignment(query.size());
  }

  static @Nullable Assignment find(WordQuery query, WordText text, StepCounter steps) {
    LooseMatch match = new LooseMatch(query, text, steps);
    match.offerLetters(false);
    for (int at = 0; at < text.length(); at++) {
      if (text.secondLetterAt(at) != 0) {
        match.offerLetters(true);
        break;
      }
    }
    for (int word = 0; word < query.size(); word++) {
      match.offerSynonyms(word);
    }
    return match.places.solve() ? match.places : null;
  }

  private void offerLetters(boolean inTwo) {
    // A letter's place is twice its position in the key, plus 1 for the second of two.
    int[] letters = new int[2 * text.length()];
    int[] placeOf = new int[letters.length];
    BitSet startsPart = new BitSet();
    int size = 0;
    for (int at = 0; at < text.length(); at++) {
      if (text.codePointAt(at) != ' ') {
        startsPart.set(size, text.startsPart(at));
        placeOf[size] = 2 * at;
        letters[size++] = text.codePointAt(at);
      }
      if (inTwo && text.secondLetterAt(at) != 0) {
        placeOf[size] = 2 * at + 1;
        letters[size++] = text.secondLetterAt(at);
      }
    }

    BitSet starts = startsPart;
    for (int word = 0; word < query.size(); word++) {
      int[] typed = query.word(word).codePoints().toArray();
      BitSet nextStarts = (BitSet) startsPart.clone();
      for (int at = starts.nextSetBit(0);
          at >= 0 && at + typed.length <= size;
          at = starts.nextSetBit(at + 1)) {
        steps.spend(1);
        int end = at + typed.length;
        if (Arrays.equals(typed, 0, typed.length, letters, at, end)
            && (!query.isWhole(word) || end == size || startsPart.get(end))) {
          places.offer(word, placeOf[at], placeOf[at] / 2, placeOf[end - 1] / 2 + 1);
          nextStarts.set(end);
        }
      }
      starts = nextStarts;
    }
  }

  private void offerSynonyms(int word) {
    Set<String> synonyms = query.synonymsOf(word);
    if (synonyms.isEmpty()) {
      return;
    }
    steps.spend(synonyms.size());
    int position = 0;
    for (String other : text.key().split(" ", -1)) {
      int length = other.codePointCount(0, other.length());
      if (synonyms.contains(other)) {
        places.offer(word, 2 * position, position, position + length);
      }
      position += length + 1;
    }
  }
}
