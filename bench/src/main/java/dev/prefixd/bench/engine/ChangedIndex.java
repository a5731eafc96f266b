package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.server.model.Entry;
import java.io.IOException;

/**
 * An index that holds exactly a corpus, after a change for every eighth entry. The changes are in
 * equal parts new terms, deletions and new weights, spread at random. The engine decides how many
 * of them stay pending.
 */
final class ChangedIndex {
  private static final int ENTRIES_PER_CHANGE = 8;

  private ChangedIndex() {}

  static Engine over(Corpus corpus) throws IOException {
    Corpus shuffled = corpus.sample(corpus.size());
    // One fewer than the number at which the first release compacted, so that figures compare.
    int changes = Math.max(0, corpus.size() / ENTRIES_PER_CHANGE - 1);
    int third = changes / 3;
    int puts = changes - third;
    // The first third are missing from the base, which has a doomed term in place of each. The
    // other puts correct a stale weight.
    Engine engine =
        Engine.loaded(
            corpus.size(),
            i ->
                Entry.of(
                    i < third ? doomed(shuffled.term(i)) : shuffled.term(i),
                    i < puts ? staleWeight(shuffled, i) : shuffled.weight(i)),
            Engine.EXACT);
    for (int i = 0; i < puts; i++) {
      engine.put(shuffled.term(i), shuffled.weight(i));
      if (i < third) {
        engine.delete(doomed(shuffled.term(i)));
      }
    }
    engine.awaitCompactions();
    return engine;
  }

  /** Ends in a line break, which no term of a corpus can hold. */
  private static String doomed(String term) {
    return term + "\n";
  }

  /** Another entry's weight, made to differ from the right one. */
  private static double staleWeight(Corpus shuffled, int i) {
    double other = shuffled.weight(shuffled.size() - 1 - i);
    return other == shuffled.weight(i) ? other + 1 : other;
  }
}
