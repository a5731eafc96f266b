package dev.prefixd.server.index;

import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.text.WordText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The rules of docs/matching.md for a word index, by trying every way to place the typed words in
 * one text. It takes exponential time, and shares only the text package with the engine.
 */
final class BruteForceWords {
  private static final int NEVER = 99;

  private final List<String> typed;
  private final boolean lastIsWhole;
  private final int maxEdits;
  private final List<List<String>> synonyms;

  /** One letter of a text read without its spaces. */
  private record Letter(int codePoint, String place, boolean startsPart) {}

  BruteForceWords(String text, int maxEdits, List<List<String>> synonyms) {
    typed = words(text);
    lastIsWhole = WordText.endsWord(text);
    this.maxEdits = maxEdits;
    this.synonyms = synonyms;
  }

  static List<String> words(String text) {
    String key = new WordText(text).key();
    return key.isEmpty() ? List.of() : List.of(key.split(" ", -1));
  }

  /** The fewest edits of a plain match; -1 if it needs more than are allowed. */
  int plainEdits(String text) {
    int edits = fewestEdits(0, new ArrayList<>(words(text)));
    return edits <= (maxEdits == SuggestQuery.EDITS_BY_LENGTH ? 2 : maxEdits) ? edits : -1;
  }

  boolean matchesLoosely(String text) {
    List<Set<String>> places = new ArrayList<>();
    for (int word = 0; word < typed.size(); word++) {
      places.add(synonymPlaces(word, text));
      for (boolean inTwo : List.of(false, true)) {
        List<Letter> letters = letters(text, inTwo);
        for (int at = 0; at < letters.size(); at++) {
          if (matchesAt(word, letters, at)) {
            places.get(word).add(letters.get(at).place);
          }
        }
      }
    }
    return canPlace(places, new HashSet<>());
  }

  private int fewestEdits(int word, List<String> free) {
    int fewest = word == typed.size() ? 0 : NEVER;
    for (int i = 0; word < typed.size() && i < free.size() && fewest > 0; i++) {
      String taken = free.remove(i);
      int[] byLength =
          BruteForceMatch.distances(codePoints(typed.get(word)), codePoints(taken), NEVER);
      int edits =
          isWhole(word) ? byLength[byLength.length - 1] : Arrays.stream(byLength).min().getAsInt();
      if (edits <= allowed(typed.get(word))) {
        fewest = Math.min(fewest, edits + fewestEdits(word + 1, free));
      }
      free.add(i, taken);
    }
    return fewest;
  }

  private int allowed(String word) {
    if (maxEdits != SuggestQuery.EDITS_BY_LENGTH) {
      return maxEdits;
    }
    int length = codePoints(word).length;
    return word.matches(".*[0-9].*") || length <= 3 ? 0 : length <= 7 ? 1 : 2;
  }

  private boolean matchesAt(int word, List<Letter> letters, int at) {
    int[] wanted = codePoints(typed.get(word));
    int end = at + wanted.length;
    if (at < 0
        || end > letters.size()
        || !IntStream.range(at, end).allMatch(i -> letters.get(i).codePoint == wanted[i - at])
        || (isWhole(word) && end < letters.size() && !letters.get(end).startsPart)) {
      return false;
    }
    return letters.get(at).startsPart
        || (word > 0 && matchesAt(word - 1, letters, at - codePoints(typed.get(word - 1)).length));
  }

  private static List<Letter> letters(String source, boolean inTwo) {
    WordText text = new WordText(source);
    List<Letter> letters = new ArrayList<>();
    for (int at = 0; at < text.length(); at++) {
      if (text.codePointAt(at) != ' ') {
        letters.add(new Letter(text.codePointAt(at), "at " + at, text.startsPart(at)));
      }
      if (inTwo && text.secondLetterAt(at) != 0) {
        letters.add(new Letter(text.secondLetterAt(at), "after " + at, false));
      }
    }
    return letters;
  }

  private Set<String> synonymPlaces(int word, String text) {
    Set<String> places = new HashSet<>();
    int at = 0;
    for (String other : words(text)) {
      for (List<String> group : synonyms) {
        if (group.stream()
            .map(Folding.WORDS::key)
            .toList()
            .containsAll(List.of(other, typed.get(word)))) {
          places.add("at " + at);
        }
      }
      at += codePoints(other).length + 1;
    }
    return places;
  }

  private static boolean canPlace(List<Set<String>> places, Set<String> taken) {
    if (places.isEmpty()) {
      return true;
    }
    for (String place : places.get(0)) {
      if (taken.add(place)) {
        if (canPlace(places.subList(1, places.size()), taken)) {
          return true;
        }
        taken.remove(place);
      }
    }
    return false;
  }

  private boolean isWhole(int word) {
    return lastIsWhole && word == typed.size() - 1;
  }

  private static int[] codePoints(String text) {
    return text.codePoints().toArray();
  }
}
