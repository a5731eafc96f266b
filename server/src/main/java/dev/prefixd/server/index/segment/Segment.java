package dev.prefixd.server.index.segment;

import com.google.common.collect.Maps;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some entries, numbered in the rank order that they were filed in, and what has become of them
 * since. An entry that is replaced is marked as deleted, and one that is clicked as reweighted.
 * Immutable.
 */
public final class Segment {
  private final StoredSegment stored;
  private final Exclusions deletions;

  /** The deletions and the hidden {@link Repeats}; null if the segment has no repeat. */
  private final @Nullable Exclusions hidden;

  private final Reweights reweights;

  private Segment(
      StoredSegment stored,
      Exclusions deletions,
      @Nullable Exclusions hidden,
      Reweights reweights) {
    this.stored = stored;
    this.deletions = deletions;
    this.hidden = hidden;
    this.reweights = reweights;
  }

  /** The segment as it was built. */
  static Segment of(StoredSegment stored) {
    Exclusions repeats = Repeats.in(stored);
    return new Segment(
        stored,
        Exclusions.NONE,
        repeats.count() == 0 ? null : repeats,
        Reweights.none(stored.size()));
  }

  public StoredSegment stored() {
    return stored;
  }

  public Reweights reweights() {
    return reweights;
  }

  /** The entries that a query has no use for. */
  public Exclusions exclusions(boolean distinct) {
    return distinct && hidden != null ? hidden : deletions;
  }

  /** The first number from this one on that is neither excluded nor reweighted, or past the end. */
  public int nextAsFiled(int from, boolean distinct) {
    int number = exclusions(distinct).nextIncluded(from);
    while (reweights.has(number)) {
      number = exclusions(distinct).nextIncluded(reweights.asExclusions().nextIncluded(number));
    }
    return number;
  }

  /** An entry's key and current weight. */
  public Listed entry(int number) {
    EntryRecords record = stored.recordOf(number);
    double filed = record.weight();
    double weight = reweights.weight(number);
    byte[] key = record.key();
    return new Listed(
        new Leaf(key, Double.isNaN(weight) ? filed : weight, Leaf.NO_VALUE), record.hasValue());
  }

  /** An entry without its value, and whether the trie of entries holds one. */
  public record Listed(Leaf leaf, boolean hasValue) {
    public Leaf whole(Tries tries) {
      return hasValue ? tries.entry(leaf.key()) : leaf;
    }
  }

  public int live() {
    return stored.size() - deletions.count();
  }

  /** The live entries in key order. */
  public Scan scan(Tries tries) {
    return scan(tries, number -> true);
  }

  /** The live entries that have been reweighted, in key order. */
  Scan scanReweighted(Tries tries) {
    return scan(tries, reweights::has);
  }

  /** The number of a live entry; -1 if this segment does not hold it. */
  int numberOf(byte[] key) {
    int number = stored.entryWith(key);
    return number < 0 || deletions.excludes(number) ? -1 : number;
  }

  /** Deletes live entries, which are given by their numbers. */
  Segment without(Map<Integer, Leaf> deleted, Analyzer analyzer) {
    Exclusions all =
        deletions.flip(deleted.keySet().stream().mapToInt(Integer::intValue), stored.size());
    Segment next = new Segment(stored, all, hidden, reweights);
    return hidden == null
        ? next
        : next.withHidden(Repeats.afterLeaving(deleted, hidden, next, analyzer));
  }

  /** Gives live entries the weights of their leaves. */
  Segment reweighted(Map<Integer, Leaf> changed, Analyzer analyzer) {
    int[] numbers = new int[changed.size()];
    double[] weights = new double[numbers.length];
    int at = 0;
    for (Map.Entry<Integer, Leaf> entry : changed.entrySet()) {
      numbers[at] = entry.getKey();
      weights[at++] = entry.getValue().weight();
    }
    Segment next = withWeights(numbers, weights, analyzer);
    if (hidden == null || next.reweights.count() == reweights.count()) {
      return next;
    }
    Map<Integer, Leaf> leaving = Maps.filterKeys(changed, number -> !reweights.has(number));
    return next.withHidden(Repeats.afterLeaving(leaving, hidden, next, analyzer));
  }

  /** Deletes the entries that have been reweighted. None of them hides a repeat any more. */
  Segment withoutReweighted() {
    int[] live = reweights.numbers().filter(number -> !deletions.excludes(number)).toArray();
    return new Segment(stored, deletions, hidden, Reweights.none(stored.size()))
        .withFlipped(live, live);
  }

  IntStream deleted() {
    return deletions.differences(Exclusions.NONE);
  }

  /** The entries that changes have hidden from {@code distinct} queries, or shown to them. */
  IntStream flippedRepeats() {
    return hidden == null ? IntStream.empty() : hidden.differences(Repeats.in(stored));
  }

  /** Takes back, into a new segment, what {@link #deleted} and {@link #flippedRepeats} gave. */
  Segment withFlipped(int[] deleted, int[] repeats) {
    return new Segment(
        stored,
        deletions.flip(IntStream.of(deleted), stored.size()),
        hidden == null ? null : hidden.flip(IntStream.of(repeats), stored.size()),
        reweights);
  }

  /** Notes new weights, and leaves the repeats as they are. */
  Segment withWeights(int[] numbers, double[] weights, Analyzer analyzer) {
    return new Segment(
        stored, deletions, hidden, reweights.with(numbers, weights, stored, analyzer));
  }

  private Segment withHidden(Exclusions newHidden) {
    return new Segment(stored, deletions, newHidden, reweights);
  }

  private Scan scan(Tries tries, IntPredicate wanted) {
    int[] ordinal = {0};
    return new LeafScan(
        () -> {
          while (ordinal[0] < stored.size()) {
            int number = stored.entryAt(ordinal[0]++);
            if (!deletions.excludes(number) && wanted.test(number)) {
              return entry(number).whole(tries);
            }
          }
          return null;
        });
  }
}
