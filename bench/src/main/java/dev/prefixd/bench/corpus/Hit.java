package dev.prefixd.bench.corpus;

/** One entry of an answer, in a form that every side can give. */
public record Hit(String term, double weight) {
  @Override
  public String toString() {
    return term + "=" + Corpus.spell(weight);
  }
}
