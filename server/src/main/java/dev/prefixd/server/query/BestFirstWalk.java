package dev.prefixd.server.query;

import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.RankedLeaves;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Offers a judge the selected leaves that may be among the best.
 *
 * <p>Below each matching branch, leaves come in exact rank order until the judge finds one too
 * poor. A prefix has one such branch, so it costs work for each result and none for each match.
 * Typos and patterns have many, and the judge's floor prunes the search for them.
 */
public final class BestFirstWalk {
  /** Roughly the nodes that it takes to reach a leaf and judge it. */
  private static final int STEPS_PER_LEAF = 8;

  /** Keeps the best of the leaves offered. */
  public interface Judge extends Pruning {
    /** No leaf that ranks below this one is wanted. */
    int ENOUGH = -1;

    /** Any other leaf may be wanted. */
    int MORE = Integer.MAX_VALUE;

    /** How many leaves of a branch it is likely to want at most. A wrong guess costs only time. */
    int expectedLeaves();

    /**
     * Considers an entry, found under this key. It may have been offered before.
     *
     * @return {@link #ENOUGH}, {@link #MORE}, or a length: no lower-ranked leaf that shares so many
     *     bytes of the key is wanted
     */
    int offer(byte[] key, Leaf entry);
  }

  private BestFirstWalk() {}

  /** Walks a selection of {@code entries}, or of pointers into them. */
  public static void run(Selection selection, Trie entries, Judge judge, Meter meter) {
    if (selection.trie().isEmpty()) {
      return;
    }
    if (selection.scope().length == 0
        && selection.matcher().matchesEverything()
        && offerRanked(selection.trie()::ranked, entries, judge, meter)) {
      return;
    }
    MatchingEdges edges = new MatchingEdges(selection, false, null, meter);
    Path path = edges.path();
    while (edges.next(judge)) {
      Cursor edge = path.edge();
      if (!edge.isLeaf()) {
        IntFunction<RankedLeaves> below = n -> edge.rankBelow(path.key(), path.length(), n);
        if (!offerRanked(below, entries, judge, meter)) {
          // Taken child by child, the branch costs no memory however much the judge refuses.
          edges.split();
        }
      } else if (edge.weight() > Double.NEGATIVE_INFINITY) {
        meter.spend(STEPS_PER_LEAF);
        byte[] key = Arrays.copyOf(path.key(), path.length());
        judge.offer(key, edge.leaf(key, entries));
      }
    }
  }

  /** Tries a ranking of the expected length, and then ever longer ones; false if all give up. */
  private static boolean offerRanked(
      IntFunction<RankedLeaves> rankings, Trie entries, Judge judge, Meter meter) {
    for (int leaves = judge.expectedLeaves(); ; ) {
      if (drain(rankings.apply(leaves), entries, judge, meter)) {
        return true;
      }
      if (leaves > RankedLeaves.FEW) {
        return false;
      }
      leaves = leaves < RankedLeaves.FEW ? RankedLeaves.FEW : Integer.MAX_VALUE;
    }
  }

  /** Offers the leaves in turn; false if their ranking gave up. */
  private static boolean drain(RankedLeaves leaves, Trie entries, Judge judge, Meter meter) {
    while (leaves.next(judge.floor())) {
      meter.spend(STEPS_PER_LEAF);
      int answer = judge.offer(leaves.key(), leaves.leaf(entries));
      if (answer == Judge.ENOUGH) {
        return true;
      }
      if (answer != Judge.MORE) {
        leaves.skipSharing(answer);
      }
    }
    return !leaves.gaveUp();
  }
}
