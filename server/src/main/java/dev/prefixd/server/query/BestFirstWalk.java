package dev.prefixd.server.query;

import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.RankedLeaves;
import java.util.Arrays;

/**
 * Offers a judge the selected leaves that may be among the best.
 *
 * <p>Below each matching branch, leaves come in exact rank order until the judge finds one too
 * poor. A prefix has one such branch, so it costs work for each result and none for each match.
 * Typos and patterns have many, and the judge's floor prunes the search for them.
 */
public final class BestFirstWalk {
  /** Past this, a branch is taken child by child, so a judge that refuses much costs no memory. */
  private static final int MAX_QUEUED = 1 << 13;

  /** Roughly the nodes that it takes to reach a leaf and judge it. */
  private static final int STEPS_PER_LEAF = 8;

  /** Keeps the best of the leaves offered. */
  public interface Judge extends Pruning {
    /** No leaf that ranks below this one is wanted. */
    int ENOUGH = -1;

    /** Any other leaf may be wanted. */
    int MORE = Integer.MAX_VALUE;

    /**
     * Considers a leaf, which may have been offered before.
     *
     * @return {@link #ENOUGH}, {@link #MORE}, or a length: no lower-ranked leaf that shares so many
     *     bytes of the key is wanted
     */
    int offer(byte[] key, Cursor leaf);
  }

  private final RankedLeaves leaves = new RankedLeaves();
  private final Meter meter;

  public BestFirstWalk(Meter meter) {
    this.meter = meter;
  }

  public void run(Selection selection, Judge judge) {
    if (selection.scope().length == 0
        && selection.matcher().matchesEverything()
        && drain(selection.trie().root(), Leaf.NO_VALUE, 0, judge)) {
      return;
    }
    MatchingEdges edges = new MatchingEdges(selection, false, null, meter);
    Path path = edges.path();
    while (edges.next(judge)) {
      Cursor edge = path.edge();
      if (!edge.isLeaf()) {
        if (!drain(edge.children(null), path.key(), path.length(), judge)) {
          edges.split();
        }
      } else if (edge.value() != null) {
        meter.spend(STEPS_PER_LEAF);
        judge.offer(Arrays.copyOf(path.key(), path.length()), edge);
      }
    }
  }

  /** Offers the leaves below a node; false if it gave up because its queue grew too long. */
  private boolean drain(Cursor children, byte[] path, int depth, Judge judge) {
    leaves.reset(children, path, depth);
    while (leaves.next(judge.floor())) {
      meter.spend(STEPS_PER_LEAF);
      int answer = judge.offer(leaves.key(), leaves.leaf());
      if (answer == Judge.ENOUGH) {
        return true;
      }
      if (leaves.queued() > MAX_QUEUED) {
        return false;
      }
      leaves.skipSharing(answer);
    }
    return true;
  }
}
