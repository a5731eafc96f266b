package dev.prefixd.bench.corpus;

import java.util.SplittableRandom;

/**
 * Any number of phrases with Zipf weights, each computed from its rank. Past the end of the corpus,
 * one is the first word of a phrase and the rest of another, so words stay as common as they were.
 * Phrases may repeat.
 */
public record ManyPhrases(Corpus phrases, int size) implements Terms {
  @Override
  public String term(int rank) {
    if (rank < phrases.size()) {
      return phrases.term(rank);
    }
    SplittableRandom random = new SplittableRandom((long) rank << 32);
    String head = phrases.term(random.nextInt(phrases.size()));
    String tail = phrases.term(random.nextInt(phrases.size()));
    return head.substring(0, head.indexOf(' ')) + tail.substring(tail.indexOf(' '));
  }

  @Override
  public double weight(int rank) {
    return Zipf.weight(rank, size);
  }
}
