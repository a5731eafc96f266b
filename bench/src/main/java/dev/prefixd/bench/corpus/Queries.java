package dev.prefixd.bench.corpus;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded queries, to be asked in rotation. A character is a code point. */
public final class Queries {
  private static final int COUNT = 100_000;
  private static final int MAX_TYPED = 6;
  private static final int TYPO_ONE_IN = 4;
  private static final long SEED = 2;

  private Queries() {}

  /** A term drawn uniformly, cut to a uniform 1 to 6 characters. */
  public static String[] prefixes(Corpus corpus) {
    return prefixes(corpus, MAX_TYPED);
  }

  /** The same, cut to at most {@code maxTyped} characters. */
  public static String[] prefixes(Corpus corpus, int maxTyped) {
    return draw(random -> typed(anyTerm(corpus, random), maxTyped, random));
  }

  /** Whole terms, as copies: a peer that holds the originals must not find them in the cache. */
  public static String[] terms(Corpus corpus) {
    return draw(random -> String.valueOf(anyTerm(corpus, random).toCharArray()));
  }

  /**
   * The first six characters of a term that has as many, one of the last five replaced by another
   * character of the corpus. A corpus with no such term lends its longest ones.
   */
  public static String[] typos(Corpus corpus) {
    int length = Math.min(MAX_TYPED, corpus.terms().mapToInt(Queries::length).max().orElseThrow());
    Corpus longEnough = corpus.without(term -> length(term) < length);
    return draw(
        random -> {
          int[] typed = anyTerm(longEnough, random).codePoints().limit(length).toArray();
          int position = length == 1 ? 0 : random.nextInt(1, length);
          typed[position] = otherThan(typed[position], corpus, random);
          return new String(typed, 0, length);
        });
  }

  /** A term drawn uniformly, with one or two of its characters replaced. */
  public static String[] misspellings(Corpus corpus) {
    return draw(
        random -> {
          int[] typed = anyTerm(corpus, random).codePoints().toArray();
          for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int position = random.nextInt(typed.length);
            typed[position] = otherThan(typed[position], corpus, random);
          }
          return new String(typed, 0, typed.length);
        });
  }

  /** Some words of a phrase drawn uniformly, in any order, the last cut to 1 to 6 characters. */
  public static String[] words(Corpus phrases, int count) {
    return draw(random -> String.join(" ", typedWords(phrases, count, random)));
  }

  /** Every keystroke of phrases drawn uniformly. One phrase in four has a letter replaced. */
  public static String[] typing(Corpus phrases) {
    SplittableRandom random = new SplittableRandom(SEED);
    return Stream.generate(
            () -> {
              char[] typed = anyTerm(phrases, random).toCharArray();
              int position = random.nextInt(typed.length);
              if (random.nextInt(TYPO_ONE_IN) == 0 && typed[position] != ' ') {
                typed[position] = (char) random.nextInt('a', 'z' + 1);
              }
              return String.valueOf(typed);
            })
        .flatMap(phrase -> keystrokes(phrase).stream())
        .limit(COUNT)
        .toArray(String[]::new);
  }

  /** What the box holds after each character of a query. */
  public static List<String> keystrokes(String query) {
    return IntStream.rangeClosed(1, length(query))
        .mapToObj(keys -> query.substring(0, query.offsetByCodePoints(0, keys)))
        .toList();
  }

  private static List<String> typedWords(Corpus phrases, int count, SplittableRandom random) {
    List<String> words;
    do {
      words = new ArrayList<>(Splitter.on(' ').splitToList(anyTerm(phrases, random)));
    } while (words.size() < count);
    List<String> chosen = new ArrayList<>();
    while (chosen.size() < count) {
      String word = words.remove(random.nextInt(words.size()));
      chosen.add(chosen.size() == count - 1 ? typed(word, MAX_TYPED, random) : word);
    }
    return chosen;
  }

  private static int otherThan(int character, Corpus corpus, SplittableRandom random) {
    int[] others = anyTerm(corpus, random).codePoints().filter(c -> c != character).toArray();
    if (others.length == 0) {
      return character == 'x' ? 'y' : 'x';
    }
    return others[random.nextInt(others.length)];
  }

  private static String typed(String text, int maxTyped, SplittableRandom random) {
    int length = Math.min(length(text), 1 + random.nextInt(maxTyped));
    return String.valueOf(text.toCharArray(), 0, text.offsetByCodePoints(0, length));
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static String anyTerm(Corpus corpus, SplittableRandom random) {
    return corpus.term(random.nextInt(corpus.size()));
  }

  private static String[] draw(Function<SplittableRandom, String> query) {
    SplittableRandom random = new SplittableRandom(SEED);
    return Stream.generate(() -> query.apply(random)).limit(COUNT).toArray(String[]::new);
  }
}
