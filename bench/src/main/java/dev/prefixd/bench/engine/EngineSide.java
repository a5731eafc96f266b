package dev.prefixd.bench.engine;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the engine benchmark measures. */
enum EngineSide implements Side {
  TOP(Heat.TOP_TEN, reference("prefixd, exact")),
  TOP_LUCENE(Heat.TOP_TEN, Names.WFST),
  TOP_FOLDED(Heat.TOP_TEN, PREFIXD),
  TOP_DELTA(Heat.TOP_TEN, PREFIXD),
  TOP_TENTH(Heat.TOP_TEN, Names.TENTH),
  ONE_EDIT(Heat.TYPOS, PREFIXD),
  ONE_EDIT_LUCENE(Heat.TYPOS, Names.FUZZY),
  TWO_EDITS(Heat.TYPOS, PREFIXD),
  TWO_EDITS_LUCENE(Heat.TYPOS, Names.FUZZY),
  INFIX(Heat.INFIX, PREFIXD),
  INFIX_LUCENE(Heat.INFIX, Names.INFIX),
  RARE_TAG(Heat.TAGS, PREFIXD),
  NO_TAG(Heat.TAGS, reference("prefixd, no filter")),
  GET(Heat.MAPS, PREFIXD),
  GET_SKIP_LIST(Heat.MAPS, Names.SKIP_LIST),
  GET_LUCENE(Heat.MAPS, Names.WFST),
  FIRST(Heat.MAPS, PREFIXD),
  FIRST_SKIP_LIST(Heat.MAPS, Names.SKIP_LIST),
  FIRST_TREE(Heat.MAPS, peer("concurrent-trees")),
  BUILD(Heat.BUILD, PREFIXD),
  BUILD_LUCENE(Heat.BUILD, Names.WFST),
  BUILD_TENTH(Heat.BUILD, Names.TENTH),
  PUTS(Heat.PUTS, PREFIXD),
  PUTS_SKIP_LIST(Heat.PUTS, Names.SKIP_LIST),
  SIZE(Heat.SIZES, PREFIXD),
  SIZE_LUCENE(Heat.SIZES, Names.WFST),
  SIZE_FOLDED(Heat.SIZES, PREFIXD),
  SIZE_INFIX(Heat.SIZES, PREFIXD),
  SIZE_INFIX_LUCENE(Heat.SIZES, Names.INFIX),
  SIZE_TENTH(Heat.SIZES, Names.TENTH);

  /** Sides that are compared with each other, and so take turns in one JVM. */
  enum Heat {
    TOP_TEN,
    TYPOS,
    INFIX,
    TAGS,
    MAPS,
    BUILD,
    PUTS,
    /** Counted, not timed. */
    SIZES;

    /** Whether one operation takes in the whole corpus. */
    boolean isBulk() {
      return this == BUILD || this == PUTS;
    }
  }

  private static final class Names {
    static final Contender WFST = peer("Lucene WFSTCompletionLookup");
    static final Contender FUZZY = peer("Lucene FuzzySuggester");
    static final Contender INFIX = peer("Lucene AnalyzingInfixSuggester");
    static final Contender SKIP_LIST = peer("ConcurrentSkipListMap");
    static final Contender TENTH = reference("prefixd, a tenth");

    private Names() {}
  }

  final Heat heat;
  private final Contender contender;

  EngineSide(Heat heat, Contender contender) {
    this.heat = heat;
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }
}
