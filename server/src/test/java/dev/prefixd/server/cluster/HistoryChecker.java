package dev.prefixd.server.cluster;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds what a history shows that the cluster's guarantees forbid. */
final class HistoryChecker {
  private final History history;
  private final List<String> violations = new ArrayList<>();

  private HistoryChecker(History history) {
    this.history = history;
  }

  static List<String> violations(History history) {
    HistoryChecker checker = new HistoryChecker(history);
    checker.require(!history.contents.isEmpty(), "no final contents");
    checker.require(Set.copyOf(history.contents.values()).size() <= 1, "the nodes differ");
    for (Map<String, Double> contents : history.contents.values()) {
      checker.checkWrites(contents.keySet());
      checker.checkIncrements(contents.getOrDefault(History.COUNTER, 0.0).longValue());
      history.streams.forEach(stream -> checker.checkStream(stream, contents.keySet()));
    }
    history.reads.forEach(checker::checkRead);
    return checker.violations.stream().distinct().toList();
  }

  private void checkWrites(Set<String> kept) {
    Set<String> unexplained = new HashSet<>(kept);
    unexplained.remove(History.COUNTER);
    Set<Long> revisions = new HashSet<>();
    for (History.Write write : history.writes) {
      String name = write.terms().get(0);
      long present = write.terms().stream().filter(unexplained::remove).count();
      require(present == 0 || present == write.terms().size(), "torn write: " + name);
      if (write.isAcknowledged()) {
        require(present > 0, "lost write: " + name);
        require(revisions.add(write.revision()), "revision given twice: " + write.revision());
      }
    }
    for (History.Write deletion : history.deletions) {
      String name = deletion.terms().get(0);
      long present = deletion.terms().stream().filter(unexplained::remove).count();
      require(present == 0 || present == deletion.terms().size(), "torn deletion: " + name);
      require(present == 0 || !deletion.isAcknowledged(), "lost deletion: " + name);
    }
    require(unexplained.isEmpty(), "never written: " + unexplained);
  }

  private void checkIncrements(long total) {
    Set<Long> values = new HashSet<>();
    for (History.Increment increment : history.increments) {
      if (increment.value() > 0) {
        require(values.add(increment.value()), "lost increment: two made " + increment.value());
        require(increment.value() <= total, "lost increment: the counter ends at " + total);
      }
    }
    require(total <= history.increments.size(), "doubled increment: the counter ends at " + total);
  }

  private void checkRead(History.Read read) {
    require(read.revision() >= read.minRevision(), "read behind its min_revision: " + read);
    require(read.found(), "read missed a write: " + read);
  }

  private void checkStream(History.Stream stream, Set<String> kept) {
    List<String> terms = stream.terms();
    for (int i = 0; i < terms.size(); i++) {
      String term = terms.get(i);
      require(i == 0 || terms.get(i - 1).compareTo(term) < 0, "stream repeats at " + term);
      require(kept.contains(term), "stream showed what was not kept: " + term);
    }
    Set<String> seen = new HashSet<>(terms);
    for (History.Write write : history.writes) {
      if (write.isAcknowledged() && write.revision() <= stream.minRevision()) {
        write.terms().forEach(term -> require(seen.contains(term), "stream has a gap at " + term));
      }
    }
  }

  private void require(boolean holds, String violation) {
    if (!holds) {
      violations.add(violation);
    }
  }
}
