package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.segment.Batch;
import dev.prefixd.server.index.segment.Exclusions;
import dev.prefixd.server.index.segment.Postings;
import dev.prefixd.server.index.segment.Reweights;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.query.StepCounter;

/**
 * Finds the entries of a segment that have a path through a graph and may be among the best.
 *
 * <p>A list gives its entries in the rank order that they were filed in. So once an entry could
 * find no place even by the best path of its source, no later one could. That does not hold for the
 * entries that have been reweighted since. A second pass visits those, where they rank high enough.
 */
public final class SegmentScan {
  /** In place of an entry's number: assume that it wins a tie. */
  public static final int ANY_ENTRY = -1;

  /** Keeps the best entries. What it asks for never falls. */
  public interface Collector {
    /** Whether an entry with this rank and gain, or one filed after it, could find a place. */
    boolean hasRoom(int number, double rank, double gain);

    /** No lower gain {@linkplain #hasRoom has room}. */
    double leastGain(int number, double rank);

    /** No lower rank {@linkplain #hasRoom has room}. */
    double leastRank(double gain);

    /** Says that the numbers start again from 0. An entry may come once from each source. */
    void beginSource();

    /**
     * Takes an entry.
     *
     * @param gain that of its best path from this source
     */
    void collect(int number, double rank, double gain);
  }

  /** Reading a list on for so many entries costs what one search of the reweighted does. */
  private static final int ENTRIES_PER_SEARCH = 8;

  /** The reweighted are in no order, so the bar should rise between small batches of them. */
  private static final int REWEIGHTED_PER_BATCH = 16;

  /**
   * Working out the least gain takes several cache misses. A stale one is safe, since it can only
   * be too low. So it is renewed each time the count of batches has grown by an eighth.
   */
  private static final int RENEWAL_DIVISOR = 8;

  private final Segment segment;
  private final int size;
  private final boolean distinct;
  private final Exclusions excluded;
  private final Reweights reweights;
  private final Collector collector;
  private final StepCounter steps;
  private final Row row;
  private final Batch batch = new Batch();
  private long stepLimit;

  /** With {@code distinct}, it leaves out the entries that a better one of their term hides. */
  public SegmentScan(Segment segment, boolean distinct, Collector collector, StepCounter steps) {
    this.segment = segment;
    this.distinct = distinct;
    this.collector = collector;
    this.steps = steps;
    size = segment.stored().size();
    excluded = segment.exclusions(distinct);
    reweights = segment.reweights();
    row = segment.stored().newRow();
  }

  /** False if it has given up, because the query's count of steps has passed a limit. */
  public boolean run(TokenGraph graph, long maxSteps) {
    stepLimit = maxSteps;
    if (isOverLimit()) {
      return false;
    }
    Plan plan = new Plan(graph, steps);
    Intersection intersection = new Intersection(plan, size, steps);
    int first = segment.nextAsFiled(0, distinct);
    double firstRank = first < size ? row.moveTo(first) : Double.NaN;
    for (Plan.Source source : plan.sources()) {
      if (first < size && collector.hasRoom(first, firstRank, source.gain())) {
        readAsFiled(source, intersection, first);
      }
      if (reweights.count() > 0 && collector.hasRoom(ANY_ENTRY, reweights.best(), source.gain())) {
        readReweighted(source, intersection);
      }
      if (isOverLimit()) {
        return false;
      }
    }
    return true;
  }

  private boolean isOverLimit() {
    return steps.steps() > stepLimit;
  }

  private void readAsFiled(Plan.Source source, Intersection intersection, int first) {
    Postings list = open(source, intersection);
    double leastGain = Double.NEGATIVE_INFINITY;
    int batches = 0;
    int renewalDue = 0;
    for (int from = first; from < size && !isOverLimit() && list.advance(from) != Postings.END; ) {
      batch.fill(list);
      from = segment.nextAsFiled(batch.get(batch.size() - 1) + 1, distinct);
      steps.spend(1 + batch.size() / Byte.SIZE);
      long filed = reweights.asExclusions().keep(batch, excluded.keep(batch, batch.all()));
      if (filed == 0) {
        continue;
      }
      if (batches++ >= renewalDue) {
        int best = batch.lowest(filed);
        leastGain = collector.leastGain(best, row.moveTo(best));
        if (leastGain > source.gain()) {
          return;
        }
        renewalDue = batches + batches / RENEWAL_DIVISOR;
      }
      long matches = intersection.sift(batch, filed, leastGain);
      if (!collectAsFiled(matches, intersection, leastGain, source.gain())) {
        return;
      }
    }
  }

  /** False once no later entry of the source can find a place. */
  private boolean collectAsFiled(
      long matches, Intersection intersection, double leastGain, double bestGain) {
    for (long rest = matches; rest != 0; rest &= rest - 1) {
      int index = Long.numberOfTrailingZeros(rest);
      double gain = intersection.gainOf(index);
      if (gain >= leastGain) {
        int number = batch.get(index);
        double rank = row.moveTo(number);
        if (!collector.hasRoom(number, rank, bestGain)) {
          return false;
        }
        collect(number, rank, gain);
      }
    }
    return true;
  }

  private void readReweighted(Plan.Source source, Intersection intersection) {
    Postings list = open(source, intersection);
    for (int number = list.advance(0); number != Postings.END; ) {
      double leastRank = collector.leastRank(source.gain());
      double bestRank = Double.NEGATIVE_INFINITY;
      batch.clear();
      while (batch.size() < REWEIGHTED_PER_BATCH && number != Postings.END) {
        steps.spend(1);
        int risen = reweights.next(number, leastRank);
        number = risen == Postings.END ? risen : list.advance(risen);
        for (int left = ENTRIES_PER_SEARCH; left > 0 && number != Postings.END; left--) {
          double rank = reweights.has(number) ? reweights.rank(number) : Double.NaN;
          if (rank >= leastRank && !excluded.excludes(number)) {
            batch.add(number);
            bestRank = Math.max(bestRank, rank);
          }
          number = list.advance(number + 1);
        }
      }
      if (batch.size() > 0) {
        long rest = intersection.sift(batch, batch.all(), collector.leastGain(ANY_ENTRY, bestRank));
        for (; rest != 0; rest &= rest - 1) {
          int index = Long.numberOfTrailingZeros(rest);
          int entry = batch.get(index);
          collect(entry, reweights.rank(entry), intersection.gainOf(index));
        }
      }
    }
  }

  private void collect(int number, double rank, double gain) {
    steps.spend(1);
    if (collector.hasRoom(number, rank, gain)) {
      collector.collect(number, rank, gain);
    }
  }

  private Postings open(Plan.Source source, Intersection intersection) {
    intersection.begin(source);
    collector.beginSource();
    TokenSet tokens = source.tokens();
    return tokens == null ? new AllEntries(size) : tokens.open();
  }

  private static final class AllEntries implements Postings {
    private final int size;
    private int current;

    AllEntries(int size) {
      this.size = size;
    }

    @Override
    public int advance(int target) {
      current = Math.max(current, target);
      return current < size ? current : END;
    }
  }
}
