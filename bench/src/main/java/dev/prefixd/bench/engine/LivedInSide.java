package dev.prefixd.bench.engine;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;

/** One kind of query on an index with one history. */
record LivedInSide(LivedInWork.Kind kind, History history) implements TimedSide {
  @Override
  public Contender contender() {
    return history == History.FRESH ? reference("prefixd, fresh") : PREFIXD;
  }

  @Override
  public Group group() {
    return switch (kind) {
      case PREFIX, TYPO -> Group.fast("lived-in prefixes and typos");
      case INFIX -> Group.fast("lived-in infix");
      case TAG -> Group.fast("lived-in tags");
    };
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    return fork.shared(LivedInWork.class, f -> new LivedInWork(f, kind)).prepare(this);
  }
}
