package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries that have one of some tokens, the <em>source</em>, and a path through a {@link
 * TokenGraph}.
 *
 * <p>It takes the source's entries in batches of 64, so a {@code long} has a bit for each. At first
 * every edge is thought to let them all through. The edges are then asked one by one, the cheapest
 * first, and only about the entries that still have a path through them.
 */
final class Intersection implements Postings {
  /** A list so many times shorter than the source answers for most batches without being read. */
  private static final int MUCH_SHORTER = 8;

  /** Bounds how often a batch has its paths traced, which takes a step for each edge. */
  private static final int MAX_TRACES = 16;

  /** An edge, and the readers of its lists. */
  private static final class Check {
    final int from;
    final int to;
    final TokenSet tokens;
    long cost;

    /** The entries of the batch that the edge may let through. */
    long passing = -1;

    final List<Postings> bitmaps = new ArrayList<>(0);

    /** Null until the edge is first asked. */
    @Nullable Postings others;

    Check(TokenGraph.Edge edge) {
      from = edge.from();
      to = edge.to();
      tokens = edge.tokens();
    }
  }

  private final Segment segment;
  private final StepCounter steps;
  private final Postings source;

  /** In the graph's order. */
  private final Check[] checks;

  /** Without the source's edges. */
  private final List<Check> cheapestFirst;

  private final int[] batch;

  // For each node, the entries of the batch that may get there, and that may get on to the end.
  private final long[] reaching;
  private final long[] leadingOn;

  /** The entries of the batch that have a path, and have not been passed. */
  private long matches;

  Intersection(List<TokenGraph.Edge> edges, TokenSet tokens, Segment segment, StepCounter steps) {
    this.segment = segment;
    this.steps = steps;
    long taken = tokens.entries(segment, steps);
    source = Union.of(tokens.open(segment, steps));
    batch = new int[(int) Math.min(Long.SIZE, taken)];
    checks = new Check[edges.size()];
    cheapestFirst = new ArrayList<>(checks.length);
    int last = 0;
    for (int i = 0; i < checks.length; i++) {
      Check check = new Check(edges.get(i));
      checks[i] = check;
      last = Math.max(last, check.to);
      if (!check.tokens.equals(tokens)) {
        check.cost = costOf(check.tokens.entries(segment, steps), taken);
        cheapestFirst.add(check);
      }
    }
    cheapestFirst.sort((one, other) -> Long.compare(one.cost, other.cost));
    reaching = new long[last + 1];
    leadingOn = new long[last + 1];
  }

  @Override
  public int advance(int target) {
    while (true) {
      for (; matches != 0; matches &= matches - 1) {
        int number = batch[Long.numberOfTrailingZeros(matches)];
        if (number >= target) {
          return number;
        }
      }
      if (source.advance(target) == END) {
        return END;
      }
      int count = source.take(batch, 0, END);
      steps.spend(1 + count / Byte.SIZE);
      matches = sift(-1L >>> (Long.SIZE - count));
    }
  }

  /** Very short lists come first, then bitmaps, and then the rest; of each kind the shortest. */
  private long costOf(long entries, long taken) {
    int kind =
        entries * MUCH_SHORTER < taken
            ? 0
            : StoredPostings.isDense(entries, segment.size()) ? 1 : 2;
    return (long) kind << (Long.SIZE - 3) | entries;
  }

  /** Those of some entries of the batch that have a path. */
  private long sift(long entries) {
    for (Check check : checks) {
      check.passing = -1;
    }
    Arrays.fill(reaching, entries);
    Arrays.fill(leadingOn, entries);
    int size = cheapestFirst.size();
    int checksPerTrace = 1 + size / MAX_TRACES;
    long left = entries;
    for (int i = 0; i < size && left != 0; i++) {
      Check check = cheapestFirst.get(i);
      long asked = reaching[check.from] & leadingOn[check.to];
      check.passing = asked == 0 ? 0 : find(check, asked);
      if ((size - 1 - i) % checksPerTrace == 0) {
        left = trace(left);
      }
    }
    return left;
  }

  /** Works out where some entries may get, and returns those that may get to the end. */
  private long trace(long entries) {
    steps.spend(1 + checks.length / Byte.SIZE);
    Arrays.fill(reaching, 0);
    reaching[0] = entries;
    for (Check check : checks) {
      reaching[check.to] |= reaching[check.from] & check.passing;
    }
    long left = reaching[reaching.length - 1];
    if (left != 0) {
      Arrays.fill(leadingOn, 0);
      leadingOn[leadingOn.length - 1] = left;
      for (int i = checks.length - 1; i >= 0; i--) {
        leadingOn[checks[i].from] |= leadingOn[checks[i].to] & checks[i].passing;
      }
    }
    return left;
  }

  private long find(Check check, long asked) {
    if (check.others == null) {
      List<Postings> sparse = new ArrayList<>();
      for (StoredPostings list : check.tokens.open(segment, steps)) {
        (list instanceof DensePostings ? check.bitmaps : sparse).add(list);
      }
      check.others = Union.of(sparse);
    }
    long missing = asked;
    for (int i = 0; i < check.bitmaps.size(); i++) {
      missing &= ~check.bitmaps.get(i).find(batch, missing);
    }
    return (asked & ~missing) | check.others.find(batch, missing);
  }
}
