package dev.prefixd.bench.words;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.engine.Peers;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;

/** What the words benchmark times. */
record WordsSide(Searcher searcher, Typed typed) implements TimedSide {
  /** Who answers. */
  enum Searcher {
    PREFIXD,
    LUCENE,
    TENTH,
    PENDING,
    RECORDS,
    LUCENE_RECORDS
  }

  /** What is asked. */
  enum Typed {
    ONE_WORD,
    TWO_WORDS,
    THREE_WORDS,
    SELDOM_TOGETHER,
    WITH_TYPO
  }

  @Override
  public Contender contender() {
    return switch (searcher) {
      case LUCENE, LUCENE_RECORDS -> Peers.INFIX;
      case TENTH -> reference("prefixd, a tenth of the entries");
      case PREFIXD, PENDING, RECORDS -> reference("prefixd, fresh, no typo");
    };
  }

  @Override
  public Group group() {
    return Group.slow("words");
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    return fork.shared(WordsWork.class, WordsWork::new).prepare(this);
  }
}
