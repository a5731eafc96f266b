package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.scan.TokenGraph.Edge;
import dev.prefixd.server.index.scan.TokenGraph.Test;
import dev.prefixd.server.index.segment.StoredPostings;
import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says which entries of a source have a path through a graph, and with what gain.
 *
 * <p>It takes them in batches of 64, so a {@code long} has a bit for each. Edges that are on no
 * path with enough gain drop out. The rest are at first thought to let all the entries through.
 * They are then asked one by one, the cheapest first, and only about the entries that still have a
 * path.
 */
final class Intersection {
  /** A list so many times shorter than the source answers for most batches without being read. */
  private static final int MUCH_SHORTER = 8;

  /** Bounds how often a batch has its paths traced, which takes a step for each edge. */
  private static final int MAX_TRACES = 8;

  /** An edge, and the entries of the batch that it may let through. */
  private static final class Link {
    final int from;
    final int to;
    final double gain;
    final double bestThrough;
    final boolean lacks;
    long passing;

    Link(Edge edge, double bestThrough) {
      from = edge.from();
      to = edge.to();
      gain = edge.gain();
      lacks = edge.test() == Test.LACKS;
      this.bestThrough = bestThrough;
    }
  }

  /** Some tokens, and the edges that ask about them. */
  private static final class Check {
    final TokenSet tokens;
    final long cost;
    final List<Link> links = new ArrayList<>(2);

    /** Null until it is first asked. */
    @Nullable Probe probe;

    Check(TokenSet tokens, long cost) {
      this.tokens = tokens;
      this.cost = cost;
    }
  }

  private final StepCounter steps;

  /** In the graph's order. */
  private final Link[] links;

  private final List<Check> cheapestFirst = new ArrayList<>();
  private final double bestGain;

  /** Whether all paths have one gain, which then need not be worked out for each entry. */
  private final boolean level;

  // For each node, the entries of the batch that may get there, and that may get on to the end.
  private final long[] reaching;
  private final long[] leadingOn;

  private final double[] gains;

  Intersection(List<Edge> around, int end, Plan.Source source, int segmentSize, StepCounter steps) {
    this.steps = steps;
    Gains best = new Gains(end);
    List<Edge> edges = best.onPaths(around);
    bestGain = source.gain();
    int size = edges.size();
    links = new Link[size];
    var checks = new IdentityHashMap<TokenSet, Check>(size);
    long taken = source.entries(segmentSize);
    boolean allBest = true;
    for (int i = 0; i < size; i++) {
      Edge edge = edges.get(i);
      links[i] = new Link(edge, best.through(edge));
      allBest &= links[i].bestThrough >= bestGain;
      TokenSet tokens = edge.tokens();
      if (tokens != null
          && edge.test() != Test.HAS_UNASKED
          && (links[i].lacks || !tokens.equals(source.tokens()))) {
        checks
            .computeIfAbsent(tokens, key -> newCheck(key, taken, segmentSize))
            .links
            .add(links[i]);
      }
    }
    level = allBest;
    cheapestFirst.sort((one, other) -> Long.compare(one.cost, other.cost));
    reaching = new long[end + 1];
    leadingOn = new long[end + 1];
    gains = new double[end + 1];
  }

  /**
   * Those of some entries of a batch that have a path whose edges may give enough gain.
   *
   * @param entries a bit for each index of the batch
   */
  long sift(int[] batch, long entries, double leastGain) {
    for (Link link : links) {
      link.passing = link.bestThrough >= leastGain ? -1 : 0;
    }
    Arrays.fill(reaching, entries);
    Arrays.fill(leadingOn, entries);
    int checksPerTrace = 1 + cheapestFirst.size() / MAX_TRACES;
    int untraced = 0;
    long left = entries;
    for (int i = 0; i < cheapestFirst.size() && left != 0; i++) {
      untraced += ask(cheapestFirst.get(i), batch) ? 1 : 0;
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
    for (Link link : links) {
      if ((link.passing >>> index & 1) != 0) {
        Gains.raise(gains, link.to, gains[link.from] + link.gain);
      }
    }
    return gains[gains.length - 1];
  }

  /** Very short lists come first, then bitmaps, and then the rest; of each kind the shortest. */
  private Check newCheck(TokenSet tokens, long taken, int segmentSize) {
    long entries = tokens.entries();
    int kind =
        entries * MUCH_SHORTER < taken ? 0 : StoredPostings.isDense(entries, segmentSize) ? 1 : 2;
    Check check = new Check(tokens, (long) kind << (Long.SIZE - 3) | entries);
    cheapestFirst.add(check);
    return check;
  }

  /** Returns whether it has stopped any entry. */
  private boolean ask(Check check, int[] batch) {
    long asked = 0;
    for (int i = 0; i < check.links.size(); i++) {
      Link link = check.links.get(i);
      asked |= link.passing & reaching[link.from] & leadingOn[link.to];
    }
    if (asked == 0) {
      return false;
    }
    if (check.probe == null) {
      check.probe = new Probe(check.tokens);
    }
    steps.spend(1);
    long found = check.probe.find(batch, asked);
    long stopped = 0;
    for (int i = 0; i < check.links.size(); i++) {
      Link link = check.links.get(i);
      link.passing &= link.lacks ? ~found : found;
      stopped |= asked & ~link.passing;
    }
    return stopped != 0;
  }

  /** Works out where some entries may get, and returns those that may get to the end. */
  private long trace(long entries) {
    steps.spend(1 + links.length / Byte.SIZE);
    Arrays.fill(reaching, 0);
    reaching[0] = entries;
    for (Link link : links) {
      reaching[link.to] |= reaching[link.from] & link.passing;
    }
    long left = reaching[reaching.length - 1];
    if (left != 0) {
      Arrays.fill(leadingOn, 0);
      leadingOn[leadingOn.length - 1] = left;
      for (int i = links.length - 1; i >= 0; i--) {
        leadingOn[links[i].from] |= leadingOn[links[i].to] & links[i].passing;
      }
    }
    return left;
  }
}
