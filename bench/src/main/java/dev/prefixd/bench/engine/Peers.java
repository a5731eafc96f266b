package dev.prefixd.bench.engine;

import static dev.prefixd.bench.harness.Contender.peer;

import dev.prefixd.bench.harness.Contender;

/** The names of the peers that stand in several rows. */
public final class Peers {
  public static final Contender INFIX = peer("Lucene AnalyzingInfixSuggester");
  static final Contender WFST = peer("Lucene WFSTCompletionLookup");
  static final Contender FUZZY = peer("Lucene FuzzySuggester");
  static final Contender SKIP_LIST = peer("ConcurrentSkipListMap");

  private Peers() {}
}
