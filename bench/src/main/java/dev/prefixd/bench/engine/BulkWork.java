package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;

/**
 * Taking in the whole corpus in random order, at once or entry by entry. Answers are checked, and
 * the JIT is warmed, on a sample; a timed pass checks only its count.
 */
final class BulkWork {
  private static final int SAMPLE_ENTRIES = 150_000;

  private final Corpus shuffled;
  private final Corpus sample;

  BulkWork(Fork fork) {
    shuffled = fork.corpus().sample(fork.corpus().size());
    sample = shuffled.sample(SAMPLE_ENTRIES);
  }

  /** Builds a structure, and returns the number of its entries. */
  @FunctionalInterface
  private interface Pass {
    long over(Corpus corpus) throws IOException;
  }

  Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case BUILD -> passes(side, checked(corpus -> Engine.loaded(corpus, Engine.EXACT)), shuffled);

      case BUILD_LUCENE -> lucene(side);
      case PUTS -> passes(side, checked(BulkWork::putEach), shuffled);
      default -> passes(side, corpus -> skipList(corpus).size(), shuffled);
    };
  }

  /** Builds one of prefixd's indexes. */
  @FunctionalInterface
  private interface Builder {
    Engine build(Corpus corpus) throws IOException;
  }

  private Pass checked(Builder builder) throws IOException {
    try (Engine engine = builder.build(sample)) {
      TopTenWork.check(engine, sample, Folding.EXACT, Queries.prefixes(sample));
    }
    return corpus -> {
      try (Engine engine = builder.build(corpus)) {
        return engine.stats().entries();
      }
    };
  }

  private Workload lucene(EngineSide side) throws IOException {
    Corpus whole = LuceneSuggesters.representable(shuffled);
    Corpus part = LuceneSuggesters.representable(sample);
    TopTenWork.check(completion(part), part, Queries.prefixes(part));
    Pass pass = corpus -> completion(corpus).getCount();
    return counted(side, pass, whole).withWarmUp(counted(side, pass, part));
  }

  private static WFSTCompletionLookup completion(Corpus corpus) throws IOException {
    WFSTCompletionLookup suggester = LuceneSuggesters.newCompletion();
    suggester.build(LuceneSuggesters.input(corpus));
    return suggester;
  }

  private static Engine putEach(Corpus corpus) throws IOException {
    Engine engine = new Engine(Engine.EXACT);
    for (int i = 0; i < corpus.size(); i++) {
      engine.put(corpus.term(i), corpus.weight(i));
    }
    engine.awaitCompactions();
    return engine;
  }

  private static Map<String, Double> skipList(Corpus corpus) {
    Map<String, Double> map = new ConcurrentSkipListMap<>();
    for (int i = 0; i < corpus.size(); i++) {
      map.put(corpus.term(i), corpus.weight(i));
    }
    return map;
  }

  private Workload passes(EngineSide side, Pass pass, Corpus corpus) {
    return counted(side, pass, corpus).withWarmUp(counted(side, pass, sample));
  }

  private static Workload counted(EngineSide side, Pass pass, Corpus corpus) {
    return () -> {
      long entries = pass.over(corpus);
      Agreement.same(side.contender().label(), "number of entries", (long) corpus.size(), entries);
      return entries;
    };
  }
}
