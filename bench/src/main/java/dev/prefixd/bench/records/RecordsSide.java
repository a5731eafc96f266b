package dev.prefixd.bench.records;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Matching;
import java.io.IOException;

/** What the records benchmark times. */
record RecordsSide(Matching matching, Work work) implements TimedSide {
  enum Work {
    PLAIN,
    TAGS,
    ANY,
    NOT,
    TAGS_ANY,
    TAGS_NOT,
    ANY_NOT,
    TAGS_ANY_NOT,
    TENANT,
    BOOSTS,
    EQUAL_WEIGHTS,
    CLICKED,
    TENTH,
    ONE_LETTER,
    ONE_LETTER_NEAR,
    TWO_LETTERS,
    TWO_LETTERS_NEAR
  }

  @Override
  public Contender contender() {
    return Contender.reference(work == Work.TENTH ? "a tenth of the entries" : "the plain query");
  }

  @Override
  public Group group() {
    return Group.slow("records");
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    return fork.shared(RecordsWork.class, f -> new RecordsWork(f, matching)).prepare(work);
  }
}
