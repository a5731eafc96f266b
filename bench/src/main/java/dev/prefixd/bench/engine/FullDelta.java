package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import java.io.IOException;

/**
 * An index that holds exactly a corpus, one change short of a compaction. The pending changes are
 * in equal parts new terms, deletions and new weights, spread at random.
 */
final class FullDelta {
  private FullDelta() {}

  static Engine over(Corpus corpus) throws IOException {
    Corpus shuffled = corpus.sample(corpus.size());
    int changes =
        (int) Math.min(corpus.size(), CompactionPolicy.forHeap().threshold(corpus.size()) - 1);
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
    long pending = engine.stats().pendingChanges();
    if (pending != changes) {
      engine.close();
      throw new BenchException("the delta holds " + pending + " changes instead of " + changes);
    }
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
