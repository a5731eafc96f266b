package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Oracle.Hit;
import dev.prefixd.v1.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the clients did, and what went wrong. Thread-safe. */
final class Findings {
  /** Things that must each happen at least once, or the run has not tested what it claims. */
  enum Event {
    ORDINARY_ANSWER("ordinary answers checked"),
    COSTLY_ANSWER("typo and pattern answers checked"),
    RESUMED_STREAM("stalled streams resumed and checked"),
    CHANGE("entries changed"),
    COMPACTION("compactions asked for"),
    CANCELLED_CALL("calls cancelled or timed out"),
    ABANDONED_LOAD("Loads abandoned"),
    VANISHED_CLIENT("connections reset");

    private final String label;

    Event(String label) {
      this.label = label;
    }

    @Override
    public String toString() {
      return label;
    }
  }

  private static final int FAULTS_KEPT = 20;

  private final Map<Event, Long> counts = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();

  synchronized void add(Event event, long times) {
    counts.merge(event, times, Long::sum);
  }

  synchronized long count(Event event) {
    return counts.getOrDefault(event, 0L);
  }

  synchronized void fault(String description) {
    if (faults.size() < FAULTS_KEPT) {
      faults.add(description);
    }
  }

  synchronized List<String> faults() {
    return List.copyOf(faults);
  }

  /** Notes a fault that shows the first difference, if there is one. */
  void compare(String query, long revision, List<?> expected, List<?> actual) {
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      Object right = i < expected.size() ? expected.get(i) : "nothing";
      Object given = i < actual.size() ? actual.get(i) : "nothing";
      if (!right.equals(given)) {
        fault(
            "wrong answer to %s at revision %d: result %d is %s, and should be %s"
                .formatted(query, revision, i + 1, given, right));
        return;
      }
    }
  }

  static Hit hit(Entry entry) {
    return new Hit(entry.getTerm(), entry.getWeight(), 0);
  }
}
