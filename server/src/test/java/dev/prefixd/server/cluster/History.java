package dev.prefixd.server.cluster;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** What clients did and saw while nodes failed. Any thread may add to it. */
final class History {
  static final String COUNTER = "counter";

  /** A write of new terms, all or none. Its revision is 0 if the client never heard back. */
  record Write(List<String> terms, long revision) {
    boolean isAcknowledged() {
      return revision > 0;
    }
  }

  /** An increment of the counter by one. Its value is 0 if the client never heard back. */
  record Increment(long value) {}

  /** A read of a term that was acknowledged at or before its {@code minRevision}. */
  record Read(String term, long minRevision, long revision, boolean found) {}

  /** A search for every term but the counter, read to its end. */
  record Stream(long minRevision, List<String> terms) {}

  final Queue<Write> writes = new ConcurrentLinkedQueue<>();
  final Queue<Increment> increments = new ConcurrentLinkedQueue<>();
  final Queue<Read> reads = new ConcurrentLinkedQueue<>();
  final Queue<Stream> streams = new ConcurrentLinkedQueue<>();

  /** Terms that were written and then deleted by one write, whose revision is given. */
  final Queue<Write> deletions = new ConcurrentLinkedQueue<>();

  /** The weight of each term on each node, once all is quiet. */
  final Map<String, Map<String, Double>> contents = new ConcurrentHashMap<>();

  @Override
  public String toString() {
    return "%d writes (%d unanswered), %d increments (%d unanswered), %d reads, %d streams"
        .formatted(
            writes.size(),
            writes.stream().filter(write -> !write.isAcknowledged()).count(),
            increments.size(),
            increments.stream().filter(increment -> increment.value() == 0).count(),
            reads.size(),
            streams.size());
  }
}
