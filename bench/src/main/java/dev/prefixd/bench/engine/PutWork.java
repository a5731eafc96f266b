package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Putting a whole corpus entry by entry, in random order. Answers are checked, and the JIT is
 * warmed, on a sample. A timed pass checks only its count.
 */
final class PutWork {
  private static final int SAMPLE_ENTRIES = 50_000;

  private final Corpus shuffled;
  private final Corpus sample;

  PutWork(Fork fork) throws IOException {
    shuffled = fork.corpus().sample(fork.corpus().size());
    sample = shuffled.sample(SAMPLE_ENTRIES);
    try (Engine engine = putEach(sample)) {
      TopTenWork.check(engine.view(), sample, Queries.prefixes(sample));
    }
  }

  Workload prepare(EngineSide side) {
    return pass(side, shuffled).withWarmUp(pass(side, sample));
  }

  private static Workload pass(EngineSide side, Corpus corpus) {
    return () -> {
      long entries = side == EngineSide.PUTS ? intoEngine(corpus) : intoSkipList(corpus);
      Agreement.same(side.contender().label(), "number of entries", (long) corpus.size(), entries);
      return entries;
    };
  }

  private static long intoEngine(Corpus corpus) throws IOException {
    try (Engine engine = putEach(corpus)) {
      return engine.stats().entries();
    }
  }

  private static Engine putEach(Corpus corpus) throws IOException {
    Engine engine = new Engine(Engine.EXACT);
    for (int i = 0; i < corpus.size(); i++) {
      engine.put(corpus.term(i), corpus.weight(i));
    }
    engine.awaitCompactions();
    return engine;
  }

  private static long intoSkipList(Corpus corpus) {
    Map<String, Double> map = new ConcurrentSkipListMap<>();
    for (int i = 0; i < corpus.size(); i++) {
      map.put(corpus.term(i), corpus.weight(i));
    }
    return map.size();
  }
}
