package dev.prefixd.bench.writes;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** The longest wait during a job: of a put, or of a write to a file of the benchmark's own. */
record BulkSide(Job job, boolean bare) implements Side {
  enum Job {
    IDLE("no bulk work"),
    MERGE("a Load of a fifth more"),
    COMPACTION("a compaction"),
    DELETE("DeletePrefix");

    final String label;

    Job(String label) {
      this.label = label;
    }
  }

  @Override
  public Contender contender() {
    return Contender.reference("a bare fsync");
  }
}
