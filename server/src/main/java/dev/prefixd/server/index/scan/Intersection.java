package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.scan.TokenGraph.Edge;
import dev.prefixd.server.index.scan.TokenGraph.Test;
import dev.prefixd.server.index.segment.Batch;
import dev.prefixd.server.index.segment.StoredPostings;
import dev.prefixd.server.query.StepCounter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Says which entries of a source have a path through a graph, and with what gain. It serves the
 * sources of one plan, one after another.
 *
 * <p>It takes entries in batches of 64, so a {@code long} has a bit for each. Edges that are on no
 * path with enough gain drop out. The rest are at first thought to let all the entries through.
 * They are then asked one by one, the cheapest first, and only about the entries that still have a
 * path.
 */
final class Intersection {
  /** A list so many times shorter than the source answers for most batches without being read. */
  private static final int MUCH_SHORTER = 8;

  /** Bounds how often a batch has its paths traced, which takes a step for each edge. */
  private static final int MAX_TRACES = 8;

  private final Plan plan;
  private final Edge[] edges;
  private final int segmentSize;
  private final StepCounter steps;

  /** For each edge, the gain of the source's best path through it. */
  private final double[] bestThrough;

  /** For each edge, the entries of the batch that it may let through. */
  private final long[] passing;

  /** The edges that lie on a path with enough gain, in the graph's order. */
  private final int[] live;

  private int liveCount;

  /** The places in the plan of the tokens that any source may ask, the longest first. */
  private final int[] askable;

  /** The places in the plan of the tokens to ask, the cheapest first. */
  private final int[] checks;

  private int checkCount;

  /** For each of the plan's tokens; null until this source first asks them. */
  private final @Nullable Probe[] probes;

  private double bestGain;

  /** Whether all paths have one gain, which then need not be worked out for each entry. */
  private boolean level;

  // For each node, the entries of the batch that may get there, and that may get on to the end.
  private final long[] reaching;
  private final long[] leadingOn;
  private final double[] gains;

  Intersection(Plan plan, int segmentSize, StepCounter steps) {
    this.plan = plan;
    this.segmentSize = segmentSize;
    this.steps = steps;
    edges = plan.edges;
    bestThrough = new double[edges.length];
    passing = new long[edges.length];
    live = new int[edges.length];
    askable = plan.askable();
    checks = new int[askable.length];
    probes = new Probe[plan.longestFirst.size()];
    reaching = new long[plan.end + 1];
    leadingOn = new long[plan.end + 1];
    gains = new double[plan.end + 1];
  }

  /** Turns to a source, whose entries then come in ascending order. */
  void begin(Plan.Source source) {
    Gains best = plan.gainsOf(source);
    bestGain = source.gain();
    level = true;
    for (int i = 0; i < edges.length; i++) {
      bestThrough[i] = best.through(i);
      level &= bestThrough[i] >= bestGain || bestThrough[i] == Gains.NO_PATH;
    }
    Arrays.fill(probes, null);
    orderChecks(source);
  }

  /** Those of some entries of a batch that have a path whose edges may give enough gain. */
  long sift(Batch batch, long entries, double leastGain) {
    liveCount = 0;
    for (int i = 0; i < edges.length; i++) {
      boolean enough = bestThrough[i] >= leastGain && bestThrough[i] != Gains.NO_PATH;
      passing[i] = enough ? -1 : 0;
      live[liveCount] = i;
      liveCount += enough ? 1 : 0;
    }
    Arrays.fill(reaching, entries);
    Arrays.fill(leadingOn, entries);
    int checksPerTrace = 1 + checkCount / MAX_TRACES;
    int untraced = 0;
    long left = entries;
    for (int i = 0; i < checkCount && left != 0; i++) {
      untraced += ask(checks[i], batch) ? 1 : 0;
      if (untraced == checksPerTrace) {
        left = trace(left);
        untraced = 0;
      }
    }
    return untraced > 0 ? trace(left) : left;
  }

  /** The gain of the best path of an entry that has just been sifted. */
  double gainOf(int index) {
    if (level) {
      return bestGain;
    }
    Arrays.fill(gains, Gains.NO_PATH);
    gains[0] = 0;
    for (int i = 0; i < liveCount; i++) {
      if ((passing[live[i]] >>> index & 1) != 0) {
        Edge edge = edges[live[i]];
        Gains.raise(gains, edge.to(), gains[edge.from()] + edge.gain());
      }
    }
    return gains[gains.length - 1];
  }

  /** Very short lists come first, then bitmaps, and then the rest; of each kind the shortest. */
  private void orderChecks(Plan.Source source) {
    long taken = source.entries(segmentSize);
    int shortFrom = checks.length;
    while (shortFrom > 0 && entriesAt(shortFrom - 1) * MUCH_SHORTER < taken) {
      shortFrom--;
    }
    int sparseFrom = 0;
    while (sparseFrom < shortFrom && StoredPostings.isDense(entriesAt(sparseFrom), segmentSize)) {
      sparseFrom++;
    }
    checkCount = 0;
    addChecks(shortFrom, checks.length, source);
    addChecks(0, sparseFrom, source);
    addChecks(sparseFrom, shortFrom, source);
  }

  private long entriesAt(int index) {
    return plan.longestFirst.get(askable[index]).tokens.entries();
  }

  private void addChecks(int from, int to, Plan.Source source) {
    for (int index = to - 1; index >= from; index--) {
      int place = askable[index];
      Plan.Use use = plan.longestFirst.get(place);
      boolean needed = false;
      for (int i = 0; i < use.size; i++) {
        Test test = edges[use.edges[i]].test();
        needed |=
            bestThrough[use.edges[i]] != Gains.NO_PATH
                && (test == Test.LACKS || (test == Test.HAS && place != source.place()));
      }
      checks[checkCount] = place;
      checkCount += needed ? 1 : 0;
    }
  }

  /** Asks the tokens at a place in the plan, and returns whether that has stopped any entry. */
  private boolean ask(int place, Batch batch) {
    Plan.Use use = plan.longestFirst.get(place);
    long asked = 0;
    for (int i = 0; i < use.size; i++) {
      Edge edge = edges[use.edges[i]];
      asked |= passing[use.edges[i]] & reaching[edge.from()] & leadingOn[edge.to()];
    }
    if (asked == 0) {
      return false;
    }
    Probe probe = probes[place];
    if (probe == null) {
      probe = new Probe(use.tokens);
      probes[place] = probe;
    }
    steps.spend(probe.stepsFor(Long.bitCount(asked)));
    long found = probe.find(batch, asked);
    long stopped = 0;
    for (int i = 0; i < use.size; i++) {
      int edge = use.edges[i];
      long before = passing[edge];
      passing[edge] &= edges[edge].test() == Test.LACKS ? ~found : found;
      stopped |= asked & before & ~passing[edge];
    }
    return stopped != 0;
  }

  /** Works out where some entries may get, and returns those that may get to the end. */
  private long trace(long entries) {
    steps.spend(1 + liveCount / Byte.SIZE);
    Arrays.fill(reaching, 0);
    reaching[0] = entries;
    for (int i = 0; i < liveCount; i++) {
      Edge edge = edges[live[i]];
      reaching[edge.to()] |= reaching[edge.from()] & passing[live[i]];
    }
    long left = reaching[reaching.length - 1];
    if (left != 0) {
      Arrays.fill(leadingOn, 0);
      leadingOn[leadingOn.length - 1] = left;
      for (int i = liveCount - 1; i >= 0; i--) {
        Edge edge = edges[live[i]];
        leadingOn[edge.from()] |= leadingOn[edge.to()] & passing[live[i]];
      }
    }
    return left;
  }
}
