package dev.prefixd.bench.corpus;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** Seeded queries, to be asked in rotation. A character is a code point. */
public final class Queries {
  private static final int COUNT = 100_000;
  private static final int MAX_TYPED = 6;
  private static final long SEED = 2;

  private Queries() {}

  /** A term drawn uniformly, cut to a uniform 1 to 6 characters. */
  public static String[] prefixes(Corpus corpus) {
    return draw(random -> typed(anyTerm(corpus, random), random));
  }

  /** As {@link #prefixes}, but from any one word of the term, which must have one. */
  public static String[] wordPrefixes(Corpus corpus, Function<String, List<String>> splitter) {
    return draw(
        random -> {
          List<String> words = splitter.apply(anyTerm(corpus, random));
          return typed(words.get(random.nextInt(words.size())), random);
        });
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

  private static int otherThan(int character, Corpus corpus, SplittableRandom random) {
    int[] others = anyTerm(corpus, random).codePoints().filter(c -> c != character).toArray();
    if (others.length == 0) {
      return character == 'x' ? 'y' : 'x';
    }
    return others[random.nextInt(others.length)];
  }

  private static String typed(String text, SplittableRandom random) {
    int length = Math.min(length(text), 1 + random.nextInt(MAX_TYPED));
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
