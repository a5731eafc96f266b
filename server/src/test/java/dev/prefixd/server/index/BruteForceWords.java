package dev.prefixd.server.index;

import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The rules of docs/reference/matching-rules.md for a word index, by trying every way to place the
 * typed words in one text. It takes exponential time, and shares only the folding of a character
 * with the engine.
 */
final class BruteForceWords {
  private static final int NEVER = 99;

  private final List<String> typed;
  private final boolean lastIsWhole;
  private final int maxEdits;
  private final List<List<List<String>>> synonyms;

  /** One letter of a text read without its spaces: that of a position, or its second. */
  private record Letter(int codePoint, int position, boolean second, boolean startsPart) {}

  /** Where a typed word matches. No two may start at one position, and with the same letter. */
  private record Place(int position, boolean second, int edits, Span highlight) {
    boolean clashesWith(Place other) {
      return position == other.position && second == other.second;
    }
  }

  BruteForceWords(String text, int maxEdits, List<List<String>> synonyms) {
    typed = words(text);
    lastIsWhole = BruteForceKey.endsInSpace(text);
    this.maxEdits = maxEdits;
    this.synonyms =
        synonyms.stream()
            .map(group -> group.stream().map(BruteForceWords::words).toList())
            .toList();
  }

  static List<String> words(String text) {
    return new BruteForceKey(text).words();
  }

  /** The fewest edits of a plain match; -1 if it needs more than are allowed. */
  int plainEdits(BruteForceKey text) {
    List<List<Place>> places = ofEachWord(word -> plainPlaces(word, text));
    return IntStream.rangeClosed(0, maxEdits == SuggestQuery.EDITS_BY_LENGTH ? 2 : maxEdits)
        .filter(edits -> canPlace(places, edits, new ArrayList<>(), any -> true))
        .findFirst()
        .orElse(-1);
  }

  boolean matchesLoosely(BruteForceKey text) {
    return canPlace(ofEachWord(word -> loosePlaces(word, text)), 0, new ArrayList<>(), any -> true);
  }

  /**
   * Whether these are the highlights of a best match of the text. Several typed words may have
   * several such matches. One word that matches plainly has only the earliest.
   */
  boolean hasHighlights(BruteForceKey text, List<Span> highlights) {
    int plain = plainEdits(text);
    boolean loose = plain != 0 && matchesLoosely(text);
    int edits = loose ? 0 : plain;
    List<List<Place>> places =
        ofEachWord(
            word ->
                (loose ? loosePlaces(word, text) : plainPlaces(word, text))
                    .stream()
                        .filter(place -> place.edits <= edits)
                        .limit(typed.size() == 1 && !loose ? 1 : Long.MAX_VALUE)
                        .filter(place -> isWithin(place.highlight, highlights))
                        .toList());
    return canPlace(places, edits, new ArrayList<>(), taken -> joined(taken).equals(highlights));
  }

  private List<List<Place>> ofEachWord(IntFunction<List<Place>> places) {
    return IntStream.range(0, typed.size()).mapToObj(places).toList();
  }

  /** In each word of the text, the longest of the starts that take the fewest edits. */
  private List<Place> plainPlaces(int word, BruteForceKey text) {
    List<Place> places = new ArrayList<>();
    int at = 0;
    for (String other : text.words()) {
      int[] byLength =
          BruteForceMatch.distances(codePoints(typed.get(word)), codePoints(other), NEVER);
      int length = byLength.length - 1;
      int edits = isWhole(word) ? byLength[length] : Arrays.stream(byLength).min().getAsInt();
      while (byLength[length] > edits) {
        length--;
      }
      if (edits <= allowed(typed.get(word))) {
        places.add(new Place(at, false, edits, text.source(at, at + length)));
      }
      at += codePoints(other).length + 1;
    }
    return places;
  }

  private int allowed(String word) {
    if (maxEdits != SuggestQuery.EDITS_BY_LENGTH) {
      return maxEdits;
    }
    int length = codePoints(word).length;
    return word.matches(".*[0-9].*") || length <= 3 ? 0 : length <= 7 ? 1 : 2;
  }

  private List<Place> loosePlaces(int word, BruteForceKey text) {
    List<Place> places = synonymPlaces(word, text);
    for (boolean inTwo : List.of(false, true)) {
      List<Letter> letters = letters(text, inTwo);
      for (int at = 0; at < letters.size(); at++) {
        if (matchesAt(word, letters, at)) {
          Letter first = letters.get(at);
          Letter last = letters.get(at + codePoints(typed.get(word)).length - 1);
          Span highlight = text.source(first.position, last.position + 1);
          places.add(new Place(first.position, first.second, 0, highlight));
        }
      }
    }
    return places.stream().distinct().toList();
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

  private static List<Letter> letters(BruteForceKey text, boolean inTwo) {
    List<Letter> letters = new ArrayList<>();
    for (int at = 0; at < text.length(); at++) {
      if (text.codePointAt(at) != ' ') {
        letters.add(new Letter(text.codePointAt(at), at, false, text.startsPart(at)));
      }
      if (inTwo && text.secondLetterAt(at) != 0) {
        letters.add(new Letter(text.secondLetterAt(at), at, true, false));
      }
    }
    return letters;
  }

  private List<Place> synonymPlaces(int word, BruteForceKey text) {
    List<Place> places = new ArrayList<>();
    int at = 0;
    for (String other : text.words()) {
      int end = at + codePoints(other).length;
      List<List<String>> pair = List.of(List.of(other), List.of(typed.get(word)));
      if (synonyms.stream().anyMatch(group -> group.containsAll(pair))) {
        places.add(new Place(at, false, 0, text.source(at, end)));
      }
      at = end + 1;
    }
    return places;
  }

  /** Whether the words that have no place yet can each take one, within so many edits in all. */
  private static boolean canPlace(
      List<List<Place>> places, int edits, List<Place> taken, Predicate<List<Place>> wanted) {
    if (taken.size() == places.size()) {
      return wanted.test(taken);
    }
    for (Place place : places.get(taken.size())) {
      if (place.edits <= edits && taken.stream().noneMatch(place::clashesWith)) {
        taken.add(place);
        if (canPlace(places, edits - place.edits, taken, wanted)) {
          return true;
        }
        taken.remove(taken.size() - 1);
      }
    }
    return false;
  }

  private static boolean isWithin(Span span, List<Span> spans) {
    return spans.stream().anyMatch(one -> one.start() <= span.start() && span.end() <= one.end());
  }

  private static List<Span> joined(List<Place> places) {
    BitSet covered = new BitSet();
    places.forEach(place -> covered.set(place.highlight.start(), place.highlight.end()));
    return covered.stream()
        .filter(at -> at == 0 || !covered.get(at - 1))
        .mapToObj(start -> new Span(start, covered.nextClearBit(start)))
        .toList();
  }

  private boolean isWhole(int word) {
    return lastIsWhole && word == typed.size() - 1;
  }

  private static int[] codePoints(String text) {
    return text.codePoints().toArray();
  }
}
